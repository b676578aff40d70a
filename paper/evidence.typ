#import "layout.typ": *

= Where each statement is checked <evidence>

The ledger, `data/ledger.md`, has the full statement, hypotheses and evidence of each entry named here.

#let row(what, ..ids) = (what, ids.pos().map(id => [#raw(id): #ledger.status.at(id)]).join([; ]))
#ruled((auto, 1fr), ([Statement], [Entries, and their verdicts]), inset: 2.6pt, (
  row([Theorem 1], "theorem-1", "theorem-1-faster"),
  row([The gap], "bias-bound-as-printed", "invariant-as-printed", "gain-limit-is-exact"),
  row([Lemma 1's range], "lemma-1-as-printed", "lemma-1"),
  row([Lemma 3's range], "lemma-3-range-as-printed", "lemma-3-bound"),
  row([Degenerate cases], "lemma-1-start-as-printed", "lemma-5-peak-as-printed", "lemma-5-slack", "lemma-5"),
  row([Global numbers], "local-knowledge-as-printed", "spectral-bounds", "size-bound"),
  row([Disconnected networks], "disconnected-as-printed", "components"),
  row([The limit of one half], "half-is-impossible"),
  row([Lemma A], "sharp-bounds", "sharp-is-smaller"),
  row([Theorem B], "invariant", "sharp-invariant", "search-sharp"),
  row([Theorem C], "threshold-decay", "threshold-rate", "threshold-floor", "lemmas-3-4-sharp"),
  row([Theorem D], "large-gain"),
  row([Theorem E], "accelerated-invariant", "search-accelerated"),
  row([Noise and drift], "accelerated-tracking", "search-tracking"),
  row([Lost links], "epoch-step", "lossy-rounds", "lossy-bound"),
  row([Theorem F], "tree-summary", "tree-invariant", "tree-error", "search-tree"),
  row([Certificates], "certificate-bound", "certificate-epochs"),
))
