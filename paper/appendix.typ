#import "layout.typ": ledger
// Tags, so that no equation here is mistaken for one of the paper's.
#let shown(body, tag: none) = math.equation(
  block: true,
  numbering: if tag != none { (..) => "(" + tag + ")" },
  body,
)
#let qed = [#h(1fr) $square$]
#let dev = $hat(bold(y))$
#let bias = $overline(bold(e))$

= The sharp threshold, and the true rate

Throughout, the network is connected, $N >= 2$, $0 < s < 1 slash 2$, $0 < b <= 1 slash lambda_N$,
$0 < tau_2 < tau_1 < 1$, $a > 0$, $eta > 0$ and $norm(theta) <= eta$. At time $t$ a fraction $f_t < s$ of
the sensors is attacked; we write $sigma(f) = sqrt(f (1 - f))$, which increases to $1 slash 2$ on $[0, 1 slash 2]$.
Let #bias be the average estimate less $theta$, let #dev stack the agents' deviations from that
average, and put $V = norm(dev)$ and $W = norm(bias)$. We drop the index $t$ where it is plain, and
mark time $t + 1$ with $+$. The threshold is $gamma = gamma_1 + gamma_2$. In both of its versions the
parts start from $(gamma_1, gamma_2) = (0, eta)$ and follow

#shown(
  $vec(gamma_1^+, gamma_2^+) = M(t) vec(gamma_1, gamma_2), quad
  M(t) = mat(mu + kappa_1 alpha, kappa_2 alpha; kappa_3 alpha, 1 - (1 - 2s) alpha).$,
  tag: "S1",
)

#align(center, table(
  columns: 5,
  align: left,
  stroke: none,
  inset: (x: 6pt, y: 3.5pt),
  table.hline(stroke: 0.6pt),
  table.header([Threshold], $mu$, $kappa_1$, $kappa_2$, $kappa_3$),
  table.hline(stroke: 0.4pt),
  [the paper's, (10)], $1 - beta lambda_2$, $1 + sqrt(N)$, $2 sqrt(N)$, $1$,
  [sharp],
  $mu^* = max(1 - beta lambda_2, alpha + beta lambda_N - 1)$,
  $sqrt(s N)$,
  $sqrt(N) (sigma(s) + sqrt(s))$,
  $s + sigma(s) slash sqrt(N)$,
  table.hline(stroke: 0.6pt),
))

Since $beta lambda_2 <= beta lambda_N <= 1$, we have $0 <= mu^* <= 1 - beta lambda_2 + alpha$. So no
entry of the sharp matrix exceeds the paper's, and for $a <= 1 slash (1 - 2s)$ neither has a negative
entry. The sharp threshold is therefore never the larger.

*Lemma A.* _If every agent's error is at most $gamma$, then for any
$alpha > 0$ and any attack_

#shown(
  $V^+ <= mu^* V + alpha sqrt(N) (sigma(f) W + sqrt(f) gamma), quad quad
  W^+ <= abs(1 - alpha (1 - f)) W + alpha f gamma + alpha sigma(f) V slash sqrt(N).$,
  tag: "S2",
)

_Proof._ Let $P$ replace each agent's vector by the average, let $Q = I - P$, and let $D$ keep the
honest agents' vectors and zero the rest; $L$ acts on each coordinate. By (7) no honest agent is
saturated, so the honest innovations are $-D (dev + bold(1) ⊗ bias)$. Those of the attacked agents
form a vector $bold(u)$ with $f N$ blocks, each of norm at most $gamma$. Apply $Q$, and then the
average, to (6):

#shown(
  $dev^+ = (I - beta L - alpha Q D Q) dev - alpha Q D (bold(1) ⊗ bias) + alpha Q bold(u), quad quad
  bias^+ = (1 - alpha (1 - f)) bias - alpha / N sum_(n "honest") dev_n + alpha / N sum_n bold(u)_n.$,
)

The operator on #dev is symmetric and maps the range of $Q$, where #dev lies, into itself. There the
Rayleigh quotients of $L$ lie in $[lambda_2, lambda_N]$ and those of $Q D Q$ in $[0, 1]$, so its norm
is at most $mu^*$. The honest agents' indicator, less its mean, is $f$ on $(1 - f) N$ agents and
$f - 1$ on the others: a vector $d$ of length $sqrt(N) sigma(f)$. Hence
$norm(Q D (bold(1) ⊗ bias)) = sqrt(N) sigma(f) W$. The deviations sum to zero, so their sum over the
honest agents equals $sum_n d_n dev_n$, whose norm is at most $sqrt(N) sigma(f) V$ by Cauchy–Schwarz.
Finally $norm(Q bold(u)) <= sqrt(f N) gamma$ and $norm(sum_n bold(u)_n) <= f N gamma$. The triangle
inequality gives (S2). #qed

*Theorem B.* _Let $a <= 1 slash (1 - s)$. With either threshold,
$V_t <= gamma_(1,t)$ and $W_t <= gamma_(2,t)$, and every agent's error is at most $gamma_t$, for all
$t$._

_Proof._ At $t = 0$, $V = 0$ and $W = norm(theta) <= eta$. Suppose that $V <= gamma_1$ and
$W <= gamma_2$. Each error is then at most $V + W <= gamma$, so Lemma A applies. As $f < s$, it gives

#shown(
  $V^+ &<= (mu^* + alpha sqrt(s N)) gamma_1 + alpha sqrt(N) (sigma(s) + sqrt(s)) gamma_2, \
  W^+ &<= alpha (f + sigma(f) slash sqrt(N)) gamma_1 + (abs(1 - alpha (1 - f)) + alpha f) gamma_2.$,
  tag: "S3",
)

The first line is the first row of the sharp matrix, and the factor of $gamma_1$ in the second is at
most $kappa_3 alpha$. If $alpha (1 - f) <= 1$, the factor of $gamma_2$ is
$1 - (1 - 2f) alpha <= 1 - (1 - 2s) alpha$. Otherwise it is $alpha - 1$, which is at most
$1 - (1 - 2s) alpha$ exactly when $alpha (1 - s) <= 1$; and $alpha_t <= a$. The paper's matrix is no
smaller, so the step holds for both. #qed

In our adversarial search, of short runs from $x(0) = 0$, $V slash gamma_1$ reached
#ledger.closest.search-sharp with the sharp threshold and
#ledger.closest.search-invariant with the paper's. That says nothing
of the slack in long runs, and "sharp" is only a name: we do not claim that no smaller threshold works.

*Theorem C.* _Let $a <= 1 slash (1 - 2s)$ and
$E(t) = a (t + 1)^(1 - tau_1) slash (1 - tau_1)$. With either threshold, for each $0 < c < 1 - 2s$
there are $C$ and $T$ such that $gamma_t <= C e^(-c E(t))$ for all $t >= T$. Moreover
$(log gamma_t) slash E(t) -> -(1 - 2s)$._

_Proof._ Put $rho = (1 - 2s - c) slash kappa_3 > 0$. The second entry of $M(t) (rho, 1)$ is
$1 - c alpha$, and the first is $(mu + kappa_1 alpha) rho + kappa_2 alpha$. So, entry by entry,

#shown(
  $M(t) vec(rho, 1) <= (1 - c alpha_t) vec(rho, 1) quad "exactly when" quad
  (1 - mu_t) / alpha_t >= kappa_1 + kappa_2 / rho + c.$,
  tag: "S4",
)

The ratio $(1 - mu) slash alpha$ is $beta lambda_2 slash alpha = (b lambda_2 slash a) (t + 1)^(tau_1 - tau_2)$
for the paper's threshold. For the sharp one it is the smaller of that and
$(2 - beta lambda_N) slash alpha - 1$. Both increase without bound, so (S4) comes true at some $T$ and
stays true. Let $g = max(gamma_(1,T) slash rho, gamma_(2,T))$, so that
$(gamma_(1,T), gamma_(2,T)) <= g (rho, 1)$. A matrix without negative entries preserves this order,
and induction on (S4) gives

#shown(
  $gamma_t <= (1 + rho) g product_(j=T)^(t-1) (1 - c alpha_j)
  <= (1 + rho) g exp(-c sum_(j=T)^(t-1) alpha_j) <= (1 + rho) g e^(-c (E(t) - E(T))),$,
)

since $alpha$ decreases and $E$ is its integral. For the lower bound,
$gamma_(2,2) >= kappa_3 alpha_1 kappa_2 a eta > 0$, and each later step keeps at least the part
$1 - (1 - 2s) alpha_t > 0$ of $gamma_2$. As $alpha_t -> 0$, the logarithm of that part is asymptotic to
$-(1 - 2s) alpha_t$, and $sum_(j<t) alpha_j slash E(t) -> 1$. Hence
$liminf (log gamma_t) slash E(t) >= -(1 - 2s)$. Let $c$ approach $1 - 2s$ in the upper bound. #qed

So errors bounded by $gamma_t$ fall faster than any power of $t$, and Theorem 1 does not need its limit
$tau_0 < tau_1 - tau_2$. The difference $tau_1 - tau_2$ governs instead how late $T$
comes. By contrast, the exponent of Lemmas 3 and 4 cannot be improved.

*Theorem D.* _Let $1 <= a <= 1 slash (1 - 2s)$. With the paper's threshold,
every error is at most $gamma_t$ for all $t$, and $V_t <= gamma_(1,t)$ and $W_t <= gamma_(2,t)$ for all
$t != 1$._

_Proof._ Write $r = sqrt(N)$ and $h = a eta$. The attacked agents are a strict minority, so
$1 - f >= (N + 1) slash (2N)$, and in particular $r (1 - f) >= 1$. We also use $sigma(f) <= 1 slash 2$
and $mu^* <= 1 - beta lambda_2 + alpha$.

_Time 1._ From $x(0) = 0$, each estimate has norm at most $h$. So $V_1 <= r h$, and each error is at
most $h + eta <= 2 r h = gamma_(1,1)$. Also $0 <= gamma_(2,1) <= h$, and (S2) gives
$W_1 <= max(a - 1, 1) eta <= h$.

_Time 2._ Lemma A applies at $t = 1$, where $alpha = a slash 2^(tau_1) >= 1 slash 2$, $gamma_2 <= h$ and
$gamma = 2 r h + gamma_2$. First,
$V_2 <= (1 - beta lambda_2 + alpha) r h + alpha r (h slash 2 + gamma) <= gamma_(1,2)$, because
$gamma_(1,1)$ is twice the bound on $V_1$. Next,
$W_2 <= abs(1 - alpha (1 - f)) h + alpha f (2 r h + gamma_2) + alpha h slash 2$. Since
$r (1 - f) >= 1$, this is at most $gamma_(2,2) = 2 r alpha h + (1 - (1 - 2s) alpha) gamma_2$ if

#shown(
  $abs(1 - alpha (1 - f)) h + alpha h slash 2 + alpha f gamma_2
  <= 2 alpha h + (1 - (1 - 2s) alpha) gamma_2.$,
)

If $alpha (1 - f) <= 1$, the first two terms are at most $h <= 2 alpha h$, and
$alpha f <= 1 - (1 - 2s) alpha$. Otherwise the left side is at most $3 alpha h slash 2$.

_Later times._ Suppose that both bounds hold at some $t >= 2$. The step of Theorem B used its limit on $a$ only for $W$, and only when
$alpha_t (1 - f) > 1$. In that case $alpha_(t-1) > 1$, and by (10), with the values at $t - 1$ on the
right,

#shown(
  $gamma_(1,t) - (1 + r) gamma_(2,t)
  = (1 - beta lambda_2) gamma_1 + (2 r alpha - (1 + r) (1 - (1 - 2s) alpha)) gamma_2 >= 0.$,
)

Back at time $t$, (S3) gives $W^+ <= alpha (f + sigma(f) slash r) gamma_1 + alpha gamma_2$, which is at most
$alpha gamma_1 <= gamma_2^+$ provided that $(1 + r) (1 - f - sigma(f) slash r) >= 1$. For $N = 2$ this
holds since $f = 0$. For $N >= 3$ the left side is at least $(r^3 + 1) slash (2 r^2)$, and
$r^3 + 1 - 2 r^2 = (r - 1) (r^2 - r - 1) > 0$. #qed

Theorems B, C and D together prove Theorem 1 on the whole range of gains that (8) allows. Of Theorem C, the upper bound is the
part that this needs.
