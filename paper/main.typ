#import "layout.typ": *
#import "machine.typ": machine

#set document(title: "[Re] Resilient Distributed Estimation: Sensor Attacks", date: none)
#set page(paper: "a4", margin: 2.2cm, numbering: "1")
#set text(size: 10pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.55em, spacing: 0.95em)
#set heading(numbering: "1")
#show heading: set text(size: 12pt)
#show heading: set block(above: 1.3em, below: 0.8em)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: set text(size: 9pt)
#show: numbers

#align(center)[
  #text(size: 17pt)[[Re] Resilient Distributed Estimation: Sensor Attacks]

  A replication report by the siu-verify project
]

#pad(x: 1.2cm, y: 0.3em)[
  #set text(size: 9.5pt)
  *Abstract.* Chen, Kar and Moura [1] give an algorithm, SIU, with which networked agents find a
  parameter although almost half of their sensors lie. We implement it from the text, and run it with
  #whose settings. After #setting.iterations iterations the worst error is #runs.finals. The parameter's
  norm is at most #setting.eta. In the paper's mathematics we find #ledger.faults.
  #if in-coq("theorem-1") [The main theorem stands as stated, and we prove it in the Coq proof assistant.] else if ledger.all_repaired [The main theorem stands as stated.] else [We leave the main theorem open.]
  But SIU must take very small steps. We give a variant that need not, with the same messages and the
  same resilience. At $s = #speed.s.first()$ it is certified to reach an error of #setting.tolerance in
  #speed.headline.accelerated iterations. SIU needs #speed.headline.designed at our best tuning, and
  #speed.headline.paper with #whose gains.
  With larger messages, a median taken up a tree needs #speed.headline.tree.
  We extend both guarantees to noisy sensors, a moving parameter and failing links, and compare them with
  simpler rivals#if rivals.meaningful and rivals.sooner.values().any(names => names != none) [, some of which are faster in our runs].
]

= The problem and the algorithm

$N$ agents on a connected, undirected graph want to learn a vector $theta$, of which they know only
that $norm(theta) <= eta$. At each time $t$ the sensor of agent $n$ returns $y_n (t) = theta$, without
noise, unless it is attacked; it then returns whatever the attacker likes. The attacker may know
everything, and may choose new sensors at each step, but holds fewer than $s N$ at a time, for a
_resilience index_ $s < 1 slash 2$ fixed in advance. The agents themselves and their messages are honest.

The algorithm and its analysis are due to Chen, Kar and Moura [1], whose equation numbers we use. In
the saturated innovation update (SIU), each agent starts from $x_n (0) = 0$, moves towards its
neighbours $Omega_n$, and moves towards its measurement by a step of limited length:

#tagged("6, 7", $
  x_n (t + 1) = x_n - beta_t sum_(l in Omega_n) (x_n - x_l) + alpha_t K_n (y_n - x_n), quad quad
  K_n = min(1, gamma_t / norm(y_n - x_n)).
$)

The gains (8) are $alpha_t = a slash (t + 1)^(tau_1)$ and $beta_t = b slash (t + 1)^(tau_2)$, with
$0 < tau_2 < tau_1 < 1$, $a <= 1 slash (1 - 2s)$ and $b <= 1 slash lambda_N$. Here $lambda_2$ and
$lambda_N$ are the second smallest and the largest eigenvalue of the graph's Laplacian $L$. The
threshold $gamma_t = gamma_(1,t) + gamma_(2,t)$ starts from $(0, eta)$ and does not depend on the data:

#tagged("10", $
  gamma_(1,t+1) &= (1 - beta_t lambda_2 + (1 + sqrt(N)) alpha_t) gamma_(1,t) + 2 sqrt(N) alpha_t gamma_(2,t), \
  gamma_(2,t+1) &= alpha_t gamma_(1,t) + (1 - (1 - 2s) alpha_t) gamma_(2,t).
$)

The idea is that $gamma_(1,t)$ bounds the agents' disagreement, and $gamma_(2,t)$ the error of their
average. No honest innovation is then clipped, while a lie moves an estimate by at most
$alpha_t gamma_t$; the honest majority wins, and $gamma_t$ can shrink. Theorem 1 concludes that every
agent's error is $o(t^(-tau_0))$ for each $tau_0 < tau_1 - tau_2$.

#include "experiments.typ"

#include "faults.typ"
#include "speed.typ"
#include "tree.typ"
#include "rivals.typ"

= Conclusion and limits

SIU can be rebuilt from the paper's text, once a network is chosen.
#if not setting.is_papers [
  This build does not use the paper's settings, so it says nothing of the paper's own experiment.
] else if runs.unconfirmed == 0 [
  Nothing that we measured contradicts the paper's numerical section#if runs.late.len() > 0 [, although
  not every run has converged when it ends].
] else [We could not confirm #runs.unconfirmed of the paper's numerical statements.]
#if ledger.all_repaired [The analysis needs one real repair, and its conclusion survives.]
#if speed.by_acceleration != none [What holds SIU back here is the size of its steps, not its asymptotic rate.]

Our network is not the authors', so our numbers need not be theirs. Simulations and searches are
samples, in floating point. Only the proofs and the certificates speak of all attacks. Those concern
exact arithmetic: an implementation in doubles cannot follow the bound below its own rounding. A claim
that is not marked as proved in Coq rests partly on prose.
The agents are synchronous throughout, and no agent lies to its neighbours.

*How this report was made.* We did not contact the authors, and this report has not been peer reviewed.
We used the LaTeX source of arXiv:1709.06156, and cite its numbering. That file carries no version number;
its SHA-256 begins `6cf743f018828c05`. Other versions, and the journal's, may differ. One command, `make`,
recomputes every measurement here. This build used
#listed(facts.versions.pairs().map(pair => pair.join(" ")))#if ledger.proofs_current [, and the proofs
were checked with Coq #ledger.coq]. With the default settings and Python #machine.python, a full build took
#machine.seconds seconds on #machine.cores cores (#machine.processor) under Linux.

#heading(numbering: none)[References]

#[
#set enum(numbering: "[1]")
#set text(size: 9pt)
+ Y. Chen, S. Kar and J. M. F. Moura. Resilient Distributed Estimation: Sensor Attacks.
  _IEEE Transactions on Automatic Control_ 64(9):3772–3779, 2019. doi:10.1109/TAC.2018.2882168.
  We used arXiv:1709.06156.
+ FLINT, with its Arb ball arithmetic, through the Python package python-flint.
+ SymPy, a Python package for symbolic mathematics.
+ mpmath, a Python package for arbitrary-precision floating point.
+ H. J. LeBlanc, H. Zhang, X. Koutsoukos and S. Sundaram. Resilient Asymptotic Consensus in Robust
  Networks. _IEEE Journal on Selected Areas in Communications_ 31(4), 2013.
+ X. He, X. Ren, H. Sandberg and K. H. Johansson. How to Secure Distributed Filters Under Sensor Attacks.
  arXiv:2004.05409. We have seen only its abstract.
+ Y. Chen, S. Kar and J. M. F. Moura. Resilient Distributed Parameter Estimation with Heterogeneous Data.
  arXiv:1812.08902.
+ M. Greenwald and S. Khanna. Power-Conserving Computation of Order-Statistics over Sensor Networks.
  _PODS_, 2004. We have seen only its abstract.
]

#counter(heading).update(0)
#set heading(numbering: "A", supplement: [Appendix])
#include "appendix.typ"
#block(breakable: false, include "evidence.typ")
