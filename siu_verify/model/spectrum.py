"""λ2 and λN of a graph Laplacian, in floating point."""

from typing import NamedTuple

from scipy import linalg, sparse


class Spectrum(NamedTuple):
    """The second smallest and the largest eigenvalue of a Laplacian."""

    lambda2: float
    lambda_max: float


def laplacian_spectrum(laplacian: sparse.csr_array, connected: bool) -> Spectrum:
    """λ2 and λN; λ2 is exactly 0 for a disconnected graph."""
    values = linalg.eigvalsh(laplacian.toarray())
    return Spectrum(float(values[1]) if connected and len(values) > 1 else 0.0, float(values[-1]))
