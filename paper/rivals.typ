#import "layout.typ": *

= When a rival is the better choice <contest>

We set the three estimators against the rivals that a sceptic would name:

- In _flooding_, agents relay tagged measurements, and each takes the median of what it has heard. It
  needs identities, and its memory and messages grow with $N$. Each sensor measures once.
- _Subgradient_ minimises the sum of the distances to the measurements, by consensus and steps of a set length.
- _Averaged_ saturates each sensor's running mean, in the style of the authors' later SAGE [7]. We have
  not seen that paper's formulas, so this is not SAGE itself. With a fixed set and no noise, it is the subgradient method.
- _W-MSR_ [5] drops up to $F$ neighbours' values on each side of its own, and averages the rest. It was
  designed for agents that lie, which is a harder problem. Its guarantee leaves out the attacked agents,
  while we score every agent.
- _No saturation_ is (6) with $K_n = 1$. The _central median_ is not distributed.

All get #rivals.budget iterations, with a fraction #rivals.fraction of the sensors attacked. These report a
point $1000 eta$ away, in the direction of $-theta$, which spares no estimator for want of clipping.
The tree estimator, and without noise the accelerated one, get their certified designs, which do not see the
attack. Every other choice of settings is tuned with hindsight, against the very attack that it faces.
That includes SIU's gains, which may then lie outside Theorem 1. These are samples under one kind of
lie, and no guarantee comes with them.
#if rivals.short_for_siu [The budget is far below SIU's certified counts, so its errors here show that it is
slow, and not that it fails.]

#figure(
  placement: auto,
  ruled(
    7,
    (
      [], table.cell(colspan: 3, align: center)[Exchanges (scalars on the busiest link) to the tolerance], [Cases], [Largest], [Error under],
      [], [Scattered], [Clustered], [Moving], [solved], [fraction], [noise],
    ),
    rivals.table,
    align: (x, _) => if x == 0 { left } else { right },
  ),
  caption: [The contest, with a tolerance of #setting.tolerance. The first three columns and
    the last are one run each, on our network. A case is solved if it ends within the tolerance. The cases
    are a ring, a star, a barbell and our network, each with scattered and with clustered fixed sets,
    #rivals.placements of each kind. The largest fraction is that up to which every run of
    @fraction ends within the tolerance. The last column is the final error under Gaussian noise of
    deviation #rivals.sigma. An empty cell was not run.],
) <scores>

#let beaten(kind) = {
  let (sooner, lighter) = (rivals.sooner.at(kind), rivals.lighter.at(kind))
  let who(names) = if names == none [no rival] else [#names]
  let both = sooner == lighter
  [Against #kind attackers, it is beaten ]
  if both [by #who(sooner). ] else [in exchanges by #who(sooner), and in traffic by #who(lighter). ]
}
#if rivals.meaningful [
  @scores and @race show how soon the tree estimator reaches the tolerance on our network.
  #beaten("scattered") #beaten("clustered") #beaten("moving")
  Over the #rivals.cases cases on all four networks, some distributed rival is sooner in #rivals.cases_sooner.tree
  (#rivals.sooner_without_flooding without flooding), and sends less over its busiest link in
  #rivals.cases_lighter.tree. For the accelerated estimator those counts are #rivals.cases_sooner.accelerated and
  #rivals.cases_lighter.accelerated. @costs sets time against traffic.
] else [
  Every error starts within the tolerance, so the times and the counts in @scores rank nothing. @race
  shows the errors themselves.
]
Under Gaussian noise, the tree estimator's final error is beaten by #if rivals.closer == none [no rival] else [#rivals.closer].
What our two offer is a bound that is proved beforehand, for every allowed attack. A run that is left of the
floor was lucky in its attackers, and its agents cannot know that they are right.

#figure(
  placement: auto,
  plot("costs", width: 85%),
  caption: [Exchanges, and scalars on the busiest link, until every error stays within #setting.tolerance.
    The legend says how many of the three races each estimator finished within the budget.],
) <costs>

@fraction varies the attacked fraction. From one half on, no estimator can succeed against every attack, since
the attacker can make a false parameter look exactly as the true one would.

#figure(
  placement: auto,
  plot("attacked_fraction", width: 100%),
  caption: [The largest error at the end, against the attacked fraction: the median and the range over
    the scattered fixed sets. The dotted line marks one half.],
) <fraction>

#figure(
  placement: auto,
  plot("race", width: 100%),
  caption: [The largest error against exchanges, and against the scalars on the busiest link.],
) <race>
