"""A user's code in a scenario: an estimator or an attacker, which a file can only name."""

import re
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from siu_verify.basics import validation

NAME = re.compile(r"\w+(\.\w+)*:[\w<>]+(\.[\w<>]+)*")


@dataclass(frozen=True, repr=False)
class OwnCode:
    """The code, or only its name.

    Attributes:
        key: Where a scenario has it.
        name: As `module:name`. It has angle brackets if no import would give the code.
        code: The class, instance or function; None while it is only named.
        file: The file that it was loaded from, if it was loaded by name.
    """

    key: str
    name: str
    code: Any = None
    file: str | None = field(default=None, compare=False)

    @property
    def importable(self) -> bool:
        """Whether another program could load it by its name."""
        return "<" not in self.name and not self.name.startswith("__main__:")

    def loaded(self) -> Any:
        """`code`, which the caller cannot do without."""
        if self.code is not None:
            return self.code
        remedy = f"give it again with scenario.replace({self.key.partition('.')[0]}=...)"
        if self.importable:
            remedy = (
                "if you trust its code, pass --load-estimator, or load_estimator=True to "
                f"read_scenario, or {remedy}"
            )
        raise validation.InputError(f"{self.key}: {self.name} is named but not loaded; {remedy}")

    def call(self, when: str, code: Callable[..., Any], *given: object) -> Any:
        """Run some of it. Whatever it raises is bad input, with its name and `when` it was."""
        try:
            return code(*given)
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)[1:2]
            where = "".join(f" ({frame.filename}, line {frame.lineno})" for frame in frames)
            place = f"{self.key}: {self.name}: {when}"
            raise validation.InputError(f"{place}: raised {error!r}{where}") from error

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return repr(self.name)


def named(key: str, name: str) -> OwnCode:
    """The code of that name. Nothing is imported.

    >>> named("estimator", "mine:Trimmed").code is None
    True
    """
    if not NAME.fullmatch(name) or name.partition(":")[0].endswith(".py"):
        raise validation.reject(key, name, "module:name, such as mine:pull for pull in mine.py")
    return OwnCode(key, name)
