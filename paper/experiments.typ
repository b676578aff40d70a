#import "results.typ": *

= What the paper leaves open, and what we chose

We worked from the paper's arXiv source, which does not hold its figures, and we found no public code.
*The original figures were not available to us*, so we compare our results with what the text and the
captions say, and cannot compare curve with curve.

#let gains = settings.gains
We use $N = #network.agents$, $eta = #number(settings.eta)$, $a = #number(gains.a)$,
$b = #number(gains.b)$, $tau_1 = #number(gains.tau1)$, $tau_2 = #number(gains.tau2)$ and
#count(settings.iterations) iterations, with
#listed(settings.attacks.map(attack => [#attack.count sensors attacked at $s = #number(attack.s)$])).
An attacked sensor reports $-theta$. The default settings take all of these from the paper. The rest
is our choice:

- _The network._ The paper gives no radius, no eigenvalue and no seed. We place the agents uniformly
  in the unit square, link those within #network.radius, and take the first seed, from 0, whose graph
  is connected and has $b <= 1 slash lambda_N$. That is seed #network.seed (@network), with
  $lambda_2 = #number(network.lambda2, digits: 4)$ and $lambda_N = #number(network.lambda_max, digits: 4)$.
- _The parameter._ Only its dimension and the bound $eta$ are given. We take
  $theta = (#settings.theta.map(number).join(", "))$.
- _The time-varying set_ is drawn uniformly again at every iteration.
- _Convergence._ A finite run cannot show a limit. We call a run converged when every error is at most
  #number(settings.tolerance).

Our simulator is compiled, and tested against a plain transcription of (6)–(10) and against mpmath.
It checks the proof's invariants at every iteration. It follows $x_n - theta$ in a moving unit,
because $gamma_t$ eventually falls below the rounding error of $x_n$, where a plain implementation
reports violations that are not there. One command, `make`, recomputes every number here.

= The experiments

@summary sets each statement of the paper's numerical section beside our measurement, and @runs shows
the runs.

#figure(
  ruled(
    (1.15fr, 1.5fr, 0.75fr),
    ([The paper, in our words], [Measured], [Verdict]),
    rows("summary").map(row => row.values()),
  ),
  caption: [The paper's numerical section, statement by statement.],
) <summary>

#let late = main-designs.map(array.first).filter(row => int(row.certified) > settings.iterations)
#if late.len() > 0 [
  A run that has not converged does not contradict the theorem, which speaks of the limit. It needs
  longer: we certify an error of at most #number(settings.tolerance)
  #listed(late.map(row => [from iteration #count(row.certified) on at $s = #row.s$])). The paper
  itself points to this trade between resilience and speed.
]
The agents agree with each other long before they agree with $theta$: at the end, the best and the
worst error in a run differ by at most
#number(100 * calc.max(..finals.map(row => 1 - float(row.min_error) / calc.max(1e-300, float(row.max_error)))), digits: 2)%.

#place(auto, float: true, grid(
  columns: (1fr, 1fr),
  column-gutter: 1.5em,
  align: bottom,
  [#figure(plot("network"), caption: [The network of the runs: seed #network.seed at radius
    #network.radius, with agents uniform in the unit square.]) <network>],
  [#figure(plot("runs"), caption: [The agents' errors under the bound $gamma_t$. Their range is drawn
    as a band around the median.]) <runs>],
))

#let band = rows("tradeoff_band").filter(row => row.in_runs == "true")
#let spectra = rows("band_networks")
@tradeoff reproduces the paper's last figure, with $gamma_t$ enclosed in ball arithmetic [2]. The
threshold sees the network only through $N$ and $lambda_2$, so we can also ask how much the
unpublished network matters. Among the first #(int(spectra.last().seed) + 1) seeds, #spectra.len() are
admissible, with $lambda_2$ from #span(spectra.map(row => float(row.lambda2))). Over them the final
bound runs
#listed(band.map(row => [from #number(row.least) to #number(row.greatest) at $s = #row.s$])).
A different radius would move $lambda_2$, and the bound, further.

#figure(
  placement: auto,
  stack(dir: ltr, spacing: 4%, plot("tradeoff", width: 48%), plot("tradeoff_band", width: 48%)),
  caption: [The final bound against $s$: on our network, and over #spectra.len() admissible ones.],
) <tradeoff>
