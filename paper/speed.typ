#import "layout.typ": *

= Why SIU is slow

In the limit SIU is faster than the paper claims: $gamma_t$ falls faster than any power of $t$
(Theorem C in the appendix, and @rates). But a user needs to know _when_ the error will be small.

#figure(
  placement: auto,
  plot("rates", width: 100%),
  caption: [Local exponents of decay, on fixed examples. In Lemmas 3 and 4 they settle at the claimed
    exponent. In Lemma 1 and for $gamma_t$ they keep growing.],
) <rates>

Theorem C makes that a finite computation. We enclose $lambda_2$, $lambda_N$ and $gamma_t$ rigorously
up to some time, and one inequality covers all later times. The result is a _certificate_, which holds
for every allowed attack (@certificates). A separate checker, which trusts only integer arithmetic, has
verified every certificate that this report quotes or plots.
#if speed.conditional [*This network is too large for its spectrum to be proved, so the certificates
assume it.*]

#figure(
  ruled(6, ($s$, [$gamma_t$ at the end], [$gamma_t$ is never above], [Its decay bound starts at $t =$], $B$, $tau_0$), speed.certificates),
  caption: [Certificates for #whose settings. Every error is at most $B slash (t + 1)^(tau_0)$ at all $t$.],
) <certificates>

The first row of (10) shows what limits the speed. An innovation pulls the agents apart, and a single
step of consensus has to undo that. So the threshold can contract only when
$alpha_t < beta_t lambda_2 slash (1 + sqrt(N))$, which here is at most about #speed.largest_gain. But
$gamma_2$ loses at most the part $(1 - 2s) alpha_t$ in an iteration.

Two things help within the paper's algorithm. One is a _sharp threshold_, with smaller constants in
(10), which the appendix derives. The other is to search for the gains with the fewest certified
iterations; we do not claim that they are optimal. @causes separates the two.
#if speed.by_design != none [Together they need #speed.by_design times fewer iterations than #whose settings.]

= The accelerated estimator

The remedy is to separate innovation from consensus. In each _epoch_, every agent measures and takes
one saturated step, (6) with $beta = 0$ and a constant $a <= 1 slash (1 - s)$. The agents then run $R$
rounds of consensus. The messages, the attack model and the limit of one half stay the paper's.
The filter of He, Ren, Sandberg and Johansson [6] also has a saturated step and then consensus, under
bounded noise; we know only its abstract, and claim no priority. The recurrence of our rounds is
Chebyshev's classical one. We derived the threshold below and its proofs ourselves.

Let $0 < ell <= lambda_2$ and $lambda_N <= u$, and put $xi = (u + ell) slash (u - ell)$. The rounds keep the
agents' average, and leave at most a part $epsilon$ of their disagreement. Plain rounds give
$epsilon = xi^(-R)$. Chebyshev's give $epsilon = 1 slash T_R (xi)$, where $T_R$ is his polynomial. With
$sigma = sqrt(s (1 - s))$, the threshold starts from $(0, eta)$, and each epoch multiplies it by

#tagged("A1", $
  M = mat(epsilon (max(1, a - 1) + a sqrt(s N)), quad epsilon a sqrt(N) (sigma + sqrt(s));
    a (s + sigma slash sqrt(N)), 1 - (1 - 2s) a).
$)

*Theorem E.* _Every error is at most $gamma_1 + gamma_2$ at every iteration. If $R$ is large enough, this
bound falls geometrically._ The proof is that of Theorem B in the appendix, with $beta = 0$ and with its
bound on the disagreement multiplied by $epsilon$. As $R$ grows, the first row of $M$ vanishes.

#figure(
  placement: auto,
  ruled(
    1 + 2 * speed.s.len(),
    ([], ..speed.s.map(s => table.cell(colspan: 2, align: center)[$s = #s$]), [], ..([Certified], [Observed]) * speed.s.len()),
    (
      ([SIU with #whose gains and threshold (10)], ..speed.causes.paper),
      ([… with tuned gains], ..speed.causes.tuned),
      ([… with the sharp threshold], ..speed.causes.sharp),
      ([… with both: "designed"], ..speed.causes.designed),
      ([Epochs of plain rounds], ..speed.causes.plain),
      ([Epochs of Chebyshev rounds: "accelerated"], ..speed.causes.accelerated),
      ([The tree estimator of @tree], ..speed.causes.tree),
      ([The floor for any guarantee], ..speed.floor.map(hops => (hops, []))),
    ),
    align: (x, _) => if x == 0 { left } else { right },
  ),
  caption: [Iterations until every error stays within #setting.tolerance. An iteration is one exchange
    with neighbours.],
) <causes>

The best epochs that we found have #speed.rounds.
#if speed.by_acceleration != none [They need #speed.by_acceleration times fewer iterations than SIU at its
best certified settings (@causes, @certified).] else [@causes and @certified give the counts.]
If $S$ sensors may lie, an agent cannot be sure to tell $theta$ from $-theta$ before it has heard from
$2S + 1$ sensors. The hops that this takes are a floor for any guarantee, though a lucky run can be faster.

To test the counts, we simulate the attack that pushes the average away as hard as one step allows, on as
many sensors as $s$ allows. No run contradicted its certificate.
#if speed.simulated > 0 [
  In the #speed.simulated cases with a count to compare, the certified one is #speed.ratios times the
  observed one, which we read to about 0.5%.
]

#figure(
  placement: auto,
  plot("certified", width: 75%),
  caption: [Certified iterations against $s$, and those observed under the strongest attack that we know.],
) <certified>

= Noise, drift and lost links

The paper leaves these three open. We can certify the accelerated estimator under each, and under all
together. @conditions sets the bounds beside simulations#if conditions.held [, none of which broke them].

*Noise and drift.* Let honest sensors be within $nu$ of $theta$, and let $theta$ move by at most $delta$
in an iteration. The agents saturate at $gamma_1 + gamma_2 + nu$, and each epoch adds
$a nu (epsilon sqrt(N), 1) + (0, R delta)$ to the threshold. At $j$ iterations into an epoch, every error
is at most $gamma_1 + gamma_2 + j delta$. This bound holds for all time, and tends to a floor.
#let (noise, drift, link_loss) = conditions
With $nu =$~#noise.size we certify an error of #noise.tolerance from iteration #noise.certified on, and
the floor is at most #noise.floor. With $delta =$~#drift.size we certify #drift.tolerance from iteration
#drift.certified on, and the floor is at most #drift.floor. Gaussian noise has no bound, and so no
certificate.

*Lost links.* Chebyshev's recurrence needs the same links in every round, so we use plain rounds. Let
each link fail in each iteration with a probability of its own, at most $p$, independently of the others and of the past. With
$q = 1 - p$ and the step $b = 2 slash (q ell + u + 2p)$, a round multiplies the expected square of the
disagreement by at most $m = 1 - 2 b q ell + b^2 (q^2 ell^2 + 2 p q ell)$. Markov's inequality then
gives an $epsilon$ that each epoch misses only with a small probability. *So this guarantee is
probabilistic, and has a horizon.* With $p =$~#link_loss.size we certify an error of #link_loss.tolerance
from iteration #link_loss.certified up to #link_loss.horizon, except with probability #link_loss.risk.
The same design holds on any better links.

#figure(
  placement: auto,
  plot("conditions", width: 100%),
  caption: [The accelerated estimator under one condition at a time, at $s = #speed.first_s$. The simulated
    noise is uniform in its ball, and $theta$ moves along a line.],
) <conditions>
