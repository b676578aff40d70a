"""The hypotheses that many claims share, and the theorems that many cite, in words."""

NETWORK = "a connected network of N >= 2 agents, 0 < b <= 1/λN"
SETTING = f"{NETWORK}, 0 < s < 1/2, 0 < τ2 < τ1 < 1, η > 0, ‖θ‖ <= η, |A_t|/N < s"
GAINS = (
    "either threshold, η > 0, 0 < λ2 <= λN, 0 < s < 1/2, 0 < a <= 1/(1−2s), 0 < b <= 1/λN, "
    "0 < τ2 < τ1 < 1"
)
RATES = "positive constants, 0 < δ2 < δ1 < 1, any initial values"
POWERS = "a positive power of t+1 increases without bound"
INDUCTION = "induction on t"
