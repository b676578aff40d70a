"""Re-check a certificate, from Python or from a file, with the independent checker."""

import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from siu_verify.basics import validation
from siu_verify.certificates import checker
from siu_verify.certificates.certificate import Certificate
from siu_verify.files.output import PathLike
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
    """

    valid: bool
    reason: str
    conditional: bool
    probabilistic: dict[str, Any] | None = None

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
    certificate: Certificate | Mapping[str, Any] | PathLike, *, strict: bool = False
) -> CheckResult:
    """Verify every claim of a certificate again, in integers and fractions.

    Args:
        certificate: A `Certificate`, its `to_dict()`, or the path of its file.
        strict: Count a conditional certificate as invalid. Use this whenever you need a proof.

    Returns:
        A `CheckResult`, which is true in an `if` exactly when the certificate is valid.

    Raises:
        InputError: It is unreadable, malformed or past the limits on size.

    >>> import networkx as nx
    >>> from siu_verify import Scenario, certify
    >>> gains = {"a": 0.05, "b": 0.2, "tau1": 0.15, "tau2": 0.001}
    >>> certificate = certify(Scenario(nx.complete_graph(5), eta=1, s=0.25, gains=gains), at=50)
    >>> check(certificate)
    Valid: every claim holds, the bounds on the spectrum included
    >>> check(certificate.to_dict() | {"eta": 2}).valid
    False
    """
    if isinstance(certificate, str | os.PathLike):
        with validation.within(certificate):
            return _verdict(read_text(certificate, checker.MAX_BYTES)[0], strict)
    if isinstance(certificate, Certificate):
        return _verdict(certificate.to_dict(), strict)
    if isinstance(certificate, Mapping):
        return _verdict(dict(certificate), strict)
    if isinstance(getattr(certificate, "certificate", None), Certificate):
        raise validation.InputError("certificate: found a Design; expected its `.certificate`")
    raise validation.reject("certificate", certificate, "a Certificate, its dictionary or a path")


def _verdict(content: Any, strict: bool) -> CheckResult:
    try:
        document = checker.loads(content) if isinstance(content, str) else content
        conditional = checker.verify(document)
        if conditional and document["network"]["links"] is not None:
            _compare_with_floats(checker.read(document))
    except checker.Malformed as error:
        raise validation.InputError(str(error)) from None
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
