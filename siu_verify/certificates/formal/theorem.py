"""A Coq file whose theorem is a certificate's guarantee."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from siu_verify.certificates.checker import Malformed, require
from siu_verify.certificates.formal.syntax import Promise, listed, rational, record, whole

_FILE = """\
(** A certificate of siu-verify, as a theorem. Read "The network" and "The claim".
    Part 10 of Statements.v says what it means. Agents are numbered from 0, in the order of the
    network's names. *)

From Coq Require Import ZArith QArith List.
From SIU Require Import Statements {module}.
Import ListNotations Guarantee.
Open Scope Z_scope.

(** * The network *)

Definition the_links : list (Z * Z) :=
  {links}.
{network}
(** * The claim *)

Definition the_problem :=
  {problem}.
Definition the_estimator :=
  {estimator}.
Definition the_promises := [
  {promises}].
Definition claim : Prop := {claim} the_promises.

(** * The witness, which is checked and not believed *)

{witness}

{lemmas}
"""


@dataclass(frozen=True)
class Theorem:
    """The parts of the file. Each is Coq's text, made of our words and `syntax`'s numbers.

    Attributes:
        module, soundness: The files with the check, and its theorem, applied up to the promises.
        guarantee: The definition of Statements.v, applied likewise.
        checks: The conjuncts of that check, by what each shows.
        excess: If the bounds are rounded, a function from a promise to how far Coq's is above it.
        seconds, memory: About how long Coq will take, and any bytes that its links do not bound.
    """

    claims: dict[str, Any]
    promises: Sequence[Promise]
    module: str
    estimator: str
    guarantee: str
    witness: str
    soundness: str
    checks: dict[str, str]
    seconds: float
    memory: int = 0
    excess: str = ""
    network: str = ""

    def definitions(self, lemmas: str) -> str:
        """The file up to its proofs, and then these."""
        claims = self.claims
        problem = record(
            agents=whole(claims["network"]["agents"]),
            links="the_links",
            index=rational(claims["s"]),
            radius=rational(claims["eta"]),
            noise_bound=rational(claims.get("noise", 0)),
            drift_bound=rational(claims.get("drift", 0)),
        )
        return _FILE.format(
            module=self.module,
            links=listed(f"({whole(u)},{whole(v)})" for u, v in links_of(claims)),
            network=self.network,
            problem=problem,
            estimator=self.estimator,
            promises=";\n  ".join(promise.term for promise in self.promises),
            claim=self.guarantee,
            witness=self.witness,
            lemmas=lemmas,
        )

    def text(self) -> str:
        """The whole file. The virtual machine runs each check once, as its lemma is closed."""
        lemmas = [
            f"Lemma {name}_checked : {term} = true.\nProof. vm_cast_no_check (eq_refl true). Qed.\n"
            for name, term in self.checks.items()
        ]
        first, *others = (f"{name}_checked" for name in self.checks)
        for other in others:
            first = f"(andb_true_intro (conj {first} {other}))"
        return self.definitions(
            f"{''.join(lemmas)}\nTheorem certificate : claim.\n"
            f"Proof. exact ({self.soundness} the_promises\n  {first}). Qed.\n"
            "Print Assumptions certificate."
        )


def links_of(claims: dict[str, Any]) -> list[tuple[int, int]]:
    """Each once, and in order."""
    links = claims["network"]["links"]
    pairs = all(type(x) is list and list(map(type, x)) == [int, int] for x in links)
    require(pairs, "network.links: expected pairs of whole numbers", Malformed)
    return sorted({(min(link), max(link)) for link in links})
