"""Re-check a certificate, from Python or from a file, with the independent checker."""

import os
import re
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import asdict, dataclass, replace
from typing import Any

from siu_verify.basics import validation
from siu_verify.certificates import checker
from siu_verify.certificates.certificate import Certificate
from siu_verify.files import coq as programs
from siu_verify.files.output import PathLike, require_writable, write_text
from siu_verify.files.text import read_text
from siu_verify.graphs.network import from_links


@dataclass(frozen=True, repr=False)
class CheckResult:
    """The checker's verdict. It is true in an `if` exactly when it is `valid`.

    Attributes:
        valid: Every claim was shown again.
        reason: What was shown, or the first claim that was not.
        conditional: The certificate assumes its bounds on λ2 and λN, so they were not checked.
        probabilistic: If links fail, the `risk` and the `horizon` of a valid certificate's bound.
        kernel_checked: With `coq`, whether Coq's kernel accepted its theorem; otherwise None.
        axioms: With `coq`, those that the theorem rests on.
        theorem: What it says: from iteration `first` to `last`, or for ever if that is None, every
            error is at most `bound`. It is the certificate's, rounded up to eight digits, unless
            it is `weaker`.
    """

    valid: bool
    reason: str
    conditional: bool
    probabilistic: dict[str, Any] | None = None
    kernel_checked: bool | None = None
    axioms: list[str] | None = None
    theorem: list[dict[str, Any]] | None = None

    def to_dict(self) -> dict[str, Any]:
        """The fields that apply, safe for strict JSON."""
        return {key: value for key, value in asdict(self).items() if value is not None}

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        if self.valid and self.conditional:
            refused = "`--strict` refuses such a certificate"
            return f"{checker.CONDITIONAL}. {refused}.\nOtherwise, {self.reason}"
        return f"{'Valid' if self.valid else 'INVALID'}: {self.reason}"


def check(
    certificate: Certificate | Mapping[str, Any] | PathLike,
    *,
    strict: bool = False,
    coq: bool = False,
    keep: PathLike | None = None,
) -> CheckResult:
    """Verify every claim of a certificate again, in integers and fractions.

    Args:
        certificate: A `Certificate`, its `to_dict()`, or the path of its file.
        strict: Count a conditional certificate as invalid. Use this whenever you need a proof.
        coq: Then have Coq prove its bounds on the errors, as a theorem about runs on its network.
        keep: With `coq`, a file NAME.v for that theorem.

    Returns:
        A `CheckResult`, which is true in an `if` exactly when the certificate is valid.

    Raises:
        InputError: It is unreadable, malformed or past the limits on size; or Coq is needed
            and missing.

    >>> import networkx as nx
    >>> from siu_verify import Scenario, certify
    >>> gains = {"a": 0.05, "b": 0.2, "tau1": 0.15, "tau2": 0.001}
    >>> certificate = certify(Scenario(nx.complete_graph(5), eta=1, s=0.25, gains=gains), at=50)
    >>> check(certificate)
    Valid: every claim holds, the bounds on the spectrum included
    >>> check(certificate.to_dict() | {"eta": 2}).valid
    False
    """
    named, version = isinstance(certificate, str | os.PathLike), None
    if keep is not None:
        require_writable(keep, [certificate] * named)  # type: ignore[list-item]
        if not coq or not re.fullmatch(r"[A-Za-z]\w*\.v", os.path.basename(keep), re.ASCII):
            allowed = "a name such as Plant.v, in letters, digits and _, and only with --coq"
            raise validation.reject("keep", os.path.basename(keep), allowed)
    if coq:
        version = programs.version("check --coq", "check", probe=False)
    with validation.within(certificate) if named else nullcontext():
        try:
            document = _document(certificate)
            return (
                _by_coq(document, strict, version, keep) if version else _verdict(document, strict)
            )
        except checker.Malformed as error:
            raise validation.InputError(str(error)) from None


def _document(certificate: object) -> Any:
    if isinstance(certificate, str | os.PathLike):
        return checker.loads(read_text(certificate, checker.MAX_BYTES)[0])
    if isinstance(certificate, Certificate):
        return certificate.to_dict()
    if isinstance(certificate, Mapping):
        return dict(certificate)
    if isinstance(getattr(certificate, "certificate", None), Certificate):
        raise validation.InputError("certificate: found a Design; expected its `.certificate`")
    raise validation.reject("certificate", certificate, "a Certificate, its dictionary or a path")


def _by_coq(document: Any, strict: bool, version: str, keep: PathLike | None) -> CheckResult:
    from siu_verify.certificates.formal.checking import prove_certificate, require_size

    if not (claims := checker.read(document))["conditional"]:
        require_size(claims)
    verdict = replace(_verdict(document, strict), kernel_checked=False, axioms=[])
    if not verdict or verdict.conditional:
        why = "its spectrum is only assumed" if verdict else "it is invalid"
        return replace(verdict, reason=f"{verdict.reason}.\nNOT CHECKED BY COQ: {why}")
    try:
        proved = prove_certificate(claims, version)
    except programs.Rejected as error:
        return replace(verdict, valid=False, reason=f"Coq does not confirm {error}")
    if keep is not None:
        write_text(keep, proved.text)
    found = list(zip(proved.promises, proved.weaker, strict=True))
    lines = [f"  {x}" + ", which is WEAKER than the certificate's" * weaker for x, weaker in found]
    risk = ", except with that probability" * bool(verdict.probabilistic)
    reason = [
        f"{verdict.reason}.",
        f"Coq {version}'s kernel accepts this of every run {_scope(claims)}{risk}:",
        *dict.fromkeys(lines),
        "The certificate's other claims rest on the plain check alone.",
        f"Axioms, all from the standard library: {', '.join(proved.axioms)}",
    ]
    theorem = [{"first": x.first, "last": x.last, "bound": x.bound, "weaker": y} for x, y in found]
    own = {"kernel_checked": True, "axioms": proved.axioms, "theorem": theorem}
    return replace(verdict, reason="\n".join(reason), **own)  # type: ignore[arg-type]


def _scope(claims: dict[str, Any]) -> str:
    """The runs that a theorem is about."""
    names = {"s": "s", "eta": "η", "noise": "noise", "drift": "drift", "link_loss": "link loss"}
    stated = [f"{names[key]} = {validation.spell(claims[key])}" for key in names if claims.get(key)]
    stated += [f"dimension {claims['dimension']}"] if claims.get("dimension") else []
    stated += ["the listed shares of delivery"] * bool(claims.get("delivery"))
    return f"on these {claims['network']['agents']:,} agents, within {', '.join(stated)}"


def _verdict(document: Any, strict: bool) -> CheckResult:
    try:
        conditional = checker.verify(document)
        if conditional and document["network"]["links"] is not None:
            _compare_with_floats(checker.read(document))
    except checker.Unproved as error:
        return CheckResult(False, f"{error} is false, or not shown", document["conditional"])
    if conditional and strict:
        reason = "nothing was proved about the network: its bounds on λ2 and λN are only assumed"
        return CheckResult(False, reason, True)
    reason = "every claim holds" + ", the bounds on the spectrum included" * ("lambda2" in document)
    if conditional:
        reason = "every claim holds if the unproved bounds on λ2 and λN do"
    if chance := document.get("probabilistic"):
        reason += f". {', and '.join(checker.caveats(document))}"
        exact = checker.read(document)["probabilistic"]
        chance = exact | {"risk": validation.spell(exact["risk"])}
    return CheckResult(True, reason, conditional, chance)


def _compare_with_floats(claims: dict[str, Any]) -> None:
    """Reject an assumed spectrum that is clearly not that of the links. Floats only ever reject."""
    network = from_links(range(claims["network"]["agents"]), claims["network"]["links"])
    for name, value in network.spectrum._asdict().items():
        low, high = claims[name]
        agrees = low <= value * (1 + 1e-6) and value * (1 - 1e-6) <= high
        checker.require(agrees, f"{name}: the interval, since the links give {value:.7g},")
