#import "layout.typ": *
#let found(id, key) = [#str(ledger.measured.at(id).at(key)).replace("-", "−")]

= The theorem, and one real repair

We split the paper's mathematics into small claims, and added our repairs and extensions. Every numbered
equation from (6) to (68) belongs to a claim, or is listed as a definition. A program computes each verdict
(@verdicts), and @evidence names the claims behind each statement of this report. The recursions are
written once, and the same lines run in floating point, in ball arithmetic and in sympy [3].

#figure(
  placement: auto,
  ruled((auto, auto, 1fr), ([Verdict], [Claims], [What it establishes]), (
    ("proved in Coq", [The whole statement, checked by the proof assistant.]),
    ("proved, algebra only", [The algebra, exactly, for all admissible values. Cited theorems, and the
      reasoning that joins the steps, are trusted.]),
    ("certified", [For the stated instances only, in exact or ball arithmetic.]),
    ("tested", [Held on seeded samples: runs at #ledger.digits digits, adversarial searches, and
      comparisons in floating point. This is evidence, not proof.]),
    ("refuted", [They show #ledger.faults, and #ledger.caveats. Each has an exact counterexample.
      One fault can show in several claims.]),
    ("open", [Neither shown nor refuted.]),
  ).map(((name, meaning)) => (name, str(ledger.counts.at(name, default: 0)), meaning))),
  caption: [The ledger of claims, in brief.],
) <verdicts>

#if ledger.proofs_current [
  The main results are proved in Coq: Theorem 1 as a limit with real exponents, Lemmas 1 to 5, the limit
  of one half, and the bounds of our own estimators, with their probability on failing links. The proofs start from the agents' own update, and hold
  for every size, dimension, graph and attack. Their statements stand apart from them, in `Statements.v`.
  They use no axiom but the four of Coq's real numbers. Coq also checks that their definitions equal a
  translation of our Python code; for the tree estimator, that tie is only tested. The command `check --coq` turns a
  certificate into a theorem about its own network. Building this report does not re-run Coq. It reads a record of the last
  run, whose hashes match the present proofs and formulas.
] else [
  The record of our Coq proofs does not match the present proofs or formulas, so this report marks no
  claim as machine-checked.
]

We find #ledger.faults.
#if ledger.all_repaired [
  None of them overturns a theorem or a lemma's intended use, and Theorem 1 stands as its authors state it.
] else [Not every repair is established in this run; the ledger says which.]
As in the paper, $V_t$ is the distance of the stacked estimates from their average, and $W_t$ the distance
of that average from $theta$.

*The induction fails for large gains.* This is the one gap of substance. Step 2 takes norms in the
recursion of the average error, and (30) keeps the factor $1 - alpha_t "trace"(bold(K)_cal(N)) slash N$
without an absolute value. The factor can be negative once $alpha_t > 1$, and (8) allows $a$ up to
$1 slash (1 - 2s)$. Take two linked agents, no attack, $theta = eta = 1$, $s = 1 slash 4$, $a = 2$ and
$b = 1 slash 2$. Both estimates jump from 0 to #found("invariant-as-printed", "x"), so
$W_1 = #found("invariant-as-printed", "W")$. Yet the right side of (30) is
#found("bias-bound-as-printed", "bound"), and
$gamma_(2,1) = #found("invariant-as-printed", "gamma2")$, so the invariant $W_t <= gamma_(2,t)$ of
Step 4 is false.

_Repair._ With the absolute value, the authors' induction goes through for $a <= 1 slash (1 - s)$. That limit is exact: with no attack and $norm(theta) = eta$, every network has
$W_1 - gamma_(2,1) = 2 eta (a (1 - s) - 1)$ for $a >= 1$. Above it a
new argument, Theorem D in the appendix, shows that the invariant can fail at $t = 1$ only, and that every
error is at most $gamma_t$ even then. The paper's experiments use a gain far
below 1 and are not affected.

The remaining faults take a line or two each to repair.

*Lemma 1 needs a range for its exponents.* It is stated for any $delta_1 > delta_2$; the range
$0 < delta_2 <= delta_1 < 1$ appears only in the appendix, with (39). For $delta_1 > 1$ the steps
$r_1 (t)$ have a finite sum, and $v_t$ need not vanish. With $delta_1 = 2$, $delta_2 = 1 slash 2$,
$c_1 = 1 slash 4$, and the other constants and both initial values 1, induction gives
$v_t >= (1 + 1 slash (t + 1)) slash 2$, which stays above #found("lemma-1-as-printed", "floor"). _Repair:_ state the range in the lemma. Theorem 1
stays within it.

*Lemma 3 is applied outside its range.* The forcing term of (67) has the exponent
$delta_1 + delta_0$, while Lemma 3, as the paper quotes it, allows exponents below 1. The admissible values $delta_1 = 0.9$,
$delta_2 = 0.1$ and $delta_0 = 0.5$ give #found("lemma-3-range-as-printed", "exponent"). _Repair:_ Lemma 3 needs no upper limit on the exponent of its
forcing. Let $p = delta_1 - delta_2$ in (38), and take $T$ with $r_2 (T) <= 1$ and
$(T + 1) r_2 (T) >= 2p$. By Bernoulli's inequality, $abs(v_t) <= C (t + 1)^(-p)$ passes from each
$t >= T$ to the next whenever $C >= 2 c_1 slash c_2$, and a large $C$ makes it true at $T$.

*Two degenerate cases are passed over.* Lemma 1 asks for non-zero initial values, but Step 5 applies
it to $gamma_(1,0) = 0$. The proof of Lemma 5 divides by
$m_(T_1)$, which can be zero even from non-zero initial values: with $delta_1 = 1 slash 2$,
$delta_2 = 1 slash 4$, $c_3 = 2$, $c_5 = 3$ and all else 1, the first step of (12) lands on $(0, 0)$. _Repair:_ $(t + 1)^(delta_1) J_1 (t)$ never decreases, for any
$m_(T_1) >= 0$, so no division is needed, and the demand on the initial
values can be dropped.

*Caveat: agents need a few global numbers.* Sections I and IV ask an agent to know only its
neighbours. The messages are indeed local, but (8) and (10) contain $N$,
$lambda_2$ and $lambda_N$. An agent can have the same two neighbours on a path and on a ring of four.
With $eta = 1$, $a = b = s = tau_2 = 1 slash 4$ and $tau_1 = 1 slash 2$, its threshold at $t = 2$ is
#found("local-knowledge-as-printed", "path") on one and #found("local-knowledge-as-printed", "ring")
on the other. _Repair:_ for $a <= 1 slash (1 - s)$, a lower bound
on $lambda_2$ and an upper bound on $lambda_N$ may stand in for their values. An upper bound on $N$
alone supplies all three, at the price of a far larger threshold. The authors'
point, that no agent needs the topology itself, is thus preserved.

*Caveat: disconnected networks.* The paper assumes connectivity without loss of generality, since each
component can be taken separately. That is right if the attacked fraction is below $s$ in each
component. A bound over the whole network is not enough, since the attacker may
hold all of a small component.

*Misprints.* What follows each of these in the paper holds with the correction and the repairs above.
The last row is the third caveat: that line is true as printed, and only too weak to give (67).

#let slip(id, place, printed, meant) = (place, printed, meant, ledger.classes.at(id))
#align(center, ruled(4, ([Where], [Printed], [Meant], [Class]), (
  slip("honest-gains-as-printed", [(18)], [a list of gains], [their diagonal matrix]),
  slip(
    "stacked-update-as-printed",
    [(20)],
    $-alpha bold(K)_cal(N) bold(x) + alpha bold(K)_cal(A) bold(y)$,
    $alpha (bold(K)_cal(N) + bold(K)_cal(A)) (bold(y) - bold(x))$,
  ),
  slip(
    "innovation-sign-as-printed",
    [before (23)],
    $bold(y) - bold(x) = hat(bold(y)) + bold(1) ⊗ overline(bold(e))$,
    [the opposite sign],
  ),
  slip(
    "bias-norm-as-printed",
    [(28)],
    [$norm(overline(bold(e)))$ under the root],
    $norm(overline(bold(e)))^2$,
  ),
  slip(
    "time-index-as-printed",
    [after (35)],
    $gamma_(1,t), gamma_(2,t)$,
    [$gamma_(1,t+1), gamma_(2,t+1)$, for $a <= 1 slash (1 - s)$],
  ),
  slip("c9-as-printed", [(55)], $c_9 = c_6 + c_7$, $c_9 = c_6 + c_7 c_8$),
  slip("c12-as-printed", [(60)], [$c_6$ in $c_12$], $c_9$),
  slip(
    "exponent-sign-as-printed",
    [before (67)],
    $R_w (t + 1)^(delta_0)$,
    $R_w (t + 1)^(-delta_0)$,
  ),
)))
