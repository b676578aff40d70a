#import "layout.typ": *

= The tree estimator <tree>

In the paper's model only sensors lie, and agents relay honestly. So the network can simply take a median.
Flooding does that with messages that grow with $N$. A summary of $k$ values does it with smaller ones.
Merging and pruning such summaries up a tree is due to Greenwald and Khanna [8]. We claim no novelty for
it, and only work out what it guarantees when sensors lie.

Fix a spanning tree. In each _wave_, all agents measure at once. A summary has a count $H$, an error $E$,
and at most $k$ values for each coordinate, which share the weight $H$. In every iteration an agent pools
its reading with its children's latest summaries, and sends the outcome to its parent. If that has more than
$k$ values, it keeps those at the weights $(j - 1 slash 2) H slash k$, and adds $H slash (2k)$ to $E$. Once
$S + E < H slash 2$, the root publishes the weighted median, and all agents pass the newest result on.

*Theorem F.* _Each published coordinate lies between two honest readings of its wave, whatever was lost or
delayed. So a result that is $j$ iterations old is within $sqrt(d) nu + j delta$ of $theta in RR^d$._ The
weight below any point is within $E$ of the number of readings below it, since pruning rounds that weight to
a multiple of $H slash k$. So more than $S$ readings lie on each side of the median, and one of them is honest.
#if in-coq("tree-summary", "tree-invariant", "tree-error") [We prove this in Coq.]

$H$ and $E$ depend on the tree alone, so the time of the first result can be counted exactly (@causes,
@certified). Our designs have summaries of #speed.summaries. What keeps them from the floor is that news
must go up to one root, and back down. The certificate needs no spectrum. Where links fail it bounds the time
to cross each path, except with a stated risk, and each direction may have its own rate.

The price is a fixed tree, whose root is a single point of failure, and messages of $k$ vectors. Its floor
under noise is above the accelerated estimator's once $d > 1 slash (1 - 2s)^2$. It does not average over time.
