"""SIU's gains, as a scenario gives them."""

from fractions import Fraction

from siu_verify.basics.records import Section, checked, number
from siu_verify.model.arithmetic import Arithmetic
from siu_verify.model.schedule import Schedule


class Gains(Section, key="gains"):
    """The constants of α_t = a/(t+1)^tau1 and β_t = b/(t+1)^tau2, kept as exact decimals.

    >>> Gains(a=1.54e-4, b=0.0378, tau1=0.15, tau2=0.001)
    Gains(a=0.000154, b=0.0378, tau1=0.15, tau2=0.001)
    """

    a: Fraction = checked(number("1e-30", "1e30"))
    b: Fraction = checked(number("1e-30", "1e30"))
    tau1: Fraction = checked(number("0", "1"))
    tau2: Fraction = checked(number("0", "1"))

    def schedule(self, arithmetic: Arithmetic) -> Schedule:
        """These gains in the given number type."""
        return Schedule(*map(arithmetic.number, (self.a, self.b, self.tau1, self.tau2)))
