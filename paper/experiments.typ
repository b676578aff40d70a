#import "layout.typ": *

= The experiments

We worked from the paper's arXiv source, which does not hold its figures, and we found no public code.
*We never saw the original figures.* So we compare our results with what the text and the captions say,
and cannot compare curve with curve.

We use $N = #setting.agents$, $eta =$~#setting.eta, $a =$~#setting.a, $b =$~#setting.b,
$tau_1 =$~#setting.tau1, $tau_2 =$~#setting.tau2 and #setting.iterations iterations, with #setting.attacks.
An attacked sensor reports $-theta$.
#if setting.is_papers [All of these are the paper's. The rest is our choice:] else [
  *These settings differ from the paper's*, so this build of the report does not reproduce its
  experiment. The paper leaves the rest open:
]

- _The network._ The paper gives no radius, no eigenvalue and no seed. We place the agents uniformly
  in the unit square, and link those within #setting.radius. We take the first seed, from 0, whose graph
  is connected and has $b <= 1 slash lambda_N$. That is seed #setting.seed (@network), with
  $lambda_2 =$~#setting.lambda2 and $lambda_N =$~#setting.lambda_max.
- _The parameter._ Only its dimension and the bound $eta$ are given. We take $theta =$~(#setting.theta).
- _The time-varying set_ is drawn uniformly again at every iteration.
- _Convergence._ A finite run cannot show a limit. We call a run converged when every error is at most
  #setting.tolerance. #if setting.starts_within [*Here every error starts within that tolerance*, so
  reaching it shows nothing.]

Our simulator is compiled, and tested against a plain transcription of (6)–(10) and against mpmath [4].
It checks the proof's invariants at every iteration. It follows $x_n - theta$ in a moving unit,
because $gamma_t$ eventually falls below the rounding error of $x_n$.

@summary sets each statement of the paper's numerical section beside our measurement, and @runs shows
the runs.
#if runs.late.len() > 0 [
  A run that has not converged does not contradict the theorem, which speaks of the limit. It needs
  longer: we certify an error of at most #setting.tolerance #listed(runs.late). The paper itself points
  to this trade between resilience and speed.
]
At the end of a run, the smallest and the largest error differ by at most about #runs.spread of the largest.
#if runs.agree [So the agents are all about equally far from $theta$.]

#figure(
  placement: auto,
  ruled(
    (1.15fr, 1.5fr, 0.75fr),
    (if setting.is_papers [The paper, in our words] else [The paper's statement, at our settings], [Measured], [Verdict]),
    runs.summary,
  ),
  caption: [The paper's numerical section, statement by statement.],
) <summary>

#side-by-side(
  [#figure(plot("network"), caption: [The network of the runs: seed #setting.seed at radius
    #setting.radius, with agents uniform in the unit square.]) <network>],
  [#figure(plot("runs"), caption: [The largest of the agents' errors under the bound $gamma_t$, and its
    distance from the smallest.]) <runs>],
)

The paper's last figure plots the final $gamma_t$ against $s$. @tradeoff
#if setting.is_papers [regenerates it from the text,] else [draws that curve for our settings,]
with $gamma_t$ enclosed in ball arithmetic [2].
#if runs.width != none [We quote the middles of the enclosures, which here are up to #runs.width times as
high at one end as at the other.] The threshold sees the network only through $N$ and
$lambda_2$, so we can also ask how much the unpublished network matters. Of the first #runs.seeds seeds,
#runs.networks are admissible, with $lambda_2$ of #runs.lambda2. Over them the final bound runs
#runs.band. Another radius would give other values, but there is a limit:
each step of (10) keeps at least the part $1 - (1 - 2s) alpha_t$ of $gamma_2$, so
$gamma_t >= eta product_(j < t) (1 - (1 - 2s) alpha_j)$#if in-coq("threshold-floor") [, as we prove in Coq].
With these gains, on any network, the final bound is at least #runs.least. That is a floor under
$gamma_t$, and not under the errors.

#figure(
  placement: auto,
  stack(dir: ltr, spacing: 4%, plot("tradeoff", width: 46%), plot("tradeoff_band", width: 46%)),
  caption: [The final bound against $s$: on our network, and over #runs.networks admissible ones.],
) <tradeoff>
