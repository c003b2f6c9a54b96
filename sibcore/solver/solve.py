"""`solve`: generate constraints, polish, certify, and refuse to return what was not proved."""

from dataclasses import dataclass

import numpy as np

from ..norms import Norm, p_length
from ..objective import Objective, Targets
from ..validate import Array, Indices
from .boundary_cases import escape_direction, far_along, nudged_inside
from .certificate import NO_PROOF, Certificate, certify
from .generation import Round, first_guess, generate
from .polish import polish
from .result import AccuracyError, Solution, Status
from .sweep import Sweep

# Tolerances, each relative to the extent of the targets that the solver had to consider.
PROMISED_GAP = 1e-8
_GOOD_GAP = 1e-10  # no second attempt is made below this
_ACTIVE = 1e-9
_NEARLY_ACTIVE = 1e-4
_TOUCHING = 1e-10
_ZOOMS = (1.0, 1.0, 1e2, 1e-2, 1e5)  # each attempt starts from the last centre, at this scale
_EPS = np.finfo(float).eps

SMALLEST_EXTENT = 1e-100
MOST_DIMENSIONS = 4096
MOST_COORDINATES = 10**9


@dataclass(frozen=True)
class _Candidate:
    """A centre, its exact radius, and the targets that are nearly that far from it."""

    center: Array
    radius: float
    near: Indices
    distances: Array


def solve(targets: Targets, norm: Norm = 2) -> Solution:
    """The smallest ball that meets every target, with a certificate.

    With E the longest side of a box around the data, ``radius - lower_bound`` is at most 1e-8 E.
    For points and balls under the Euclidean norm the radius is right to 1e-10 E and the centre to
    1e-8 E. The rounding of the coordinates themselves comes on top. The same input always gives
    the same answer.

    Parameters
    ----------
    targets
        A list of sets of any kinds, one collection, or a list of both. Indices in the result
        count through each collection in turn.
    norm
        1, 2, ``math.inf``, ``"sum"``, ``"euclidean"`` or ``"max"``.

    Raises
    ------
    AccuracyError
        If that accuracy could not be proved.

    Examples
    --------
    >>> from sibcore import points
    >>> ball = solve(points([[0, 0], [6, 0], [0, 8], [1, 1]]))
    >>> ball.center.round(9).tolist(), round(ball.radius, 9), ball.active
    ([3.0, 4.0], 5.0, (0, 1, 2))
    """
    objective = Objective.of(targets, norm)
    _refuse_too_large(objective)
    sweep, escape = Sweep(objective), escape_direction(objective)
    working, start = first_guess(sweep)
    best, proof = None, NO_PROOF
    for zoom in _ZOOMS:
        found = generate(sweep, working, start, zoom)
        working, start = found.working, found.center
        extent, rounding = _scales(objective, found, escape)
        candidate, certificate = _refined(sweep, found, extent, escape)
        if best is None or candidate.radius < best.radius:
            best = candidate
        proof = max(proof, certificate, key=lambda each: each.bound)
        if best.radius - proof.bound <= _GOOD_GAP * extent + rounding:
            break
    assert best is not None
    tolerance = _ACTIVE * extent + rounding
    active = best.near[best.distances >= best.radius - tolerance]
    # Targets that are not active can be ignored, and polyhedral ones attain their minimum.
    may_escape = escape is not None and any(
        piece._asymptotes for piece in objective.subset(active).pieces
    )
    status: Status = "existence_unknown" if may_escape else "optimal"
    may_touch = escape is None and proof.bound <= 8 * _EPS * extent + rounding * (
        len(proof.indices) == 0
    )
    if best.radius == 0 or (may_touch and best.radius <= _TOUCHING * extent + rounding):
        status, proof = "common_point", NO_PROOF
    ball = _solution(objective, best, proof, status, active)
    if not ball.radius - proof.bound <= PROMISED_GAP * extent + rounding:
        raise AccuracyError(
            "solve could not reach its accuracy: the smallest radius lies between "
            f"{proof.bound:.12g} "
            f"and {ball.radius:.12g}. Unbounded targets that are almost parallel can cause this. "
            "The best ball found is in this error's attribute `best`.",
            ball,
        )
    return ball


def _refuse_too_large(objective: Objective) -> None:
    n, m = len(objective), objective.dimension
    if m > MOST_DIMENSIONS:
        raise ValueError(
            f"targets have dimension {m:,}, beyond the limit of {MOST_DIMENSIONS:,}; is "
            "the array transposed?"
        )
    if n * m > MOST_COORDINATES:
        raise ValueError(
            f"targets have {n:,} × {m:,} coordinates, beyond the limit of {MOST_COORDINATES:,}"
        )


def _scales(objective: Objective, found: Round, escape: Array | None) -> tuple[float, float]:
    """The extent, and how much a distance can change when the coordinates are rounded."""
    if 0 < found.extent < SMALLEST_EXTENT:
        raise ValueError(
            f"targets span only {found.extent:g}; rescale them to span {SMALLEST_EXTENT:g} or more"
        )
    size = 0.0 if escape is not None else float(p_length(found.center, objective.p))
    return found.extent, 4 * _EPS * size


def _refined(
    sweep: Sweep, found: Round, extent: float, escape: Array | None
) -> tuple[_Candidate, Certificate]:
    """The best centre and the best proof that can be had from one conic solution."""
    objective = sweep.objective
    few, margin = objective.subset(found.working), _NEARLY_ACTIVE * extent

    def measured(center: Array, radius: float) -> _Candidate:
        near, distances = sweep.at_least(center, radius - margin)
        return _Candidate(center, float(distances.max()), near, distances)

    best, proof = measured(found.center, found.radius), NO_PROOF
    if objective.p == 2 and best.radius > 0:
        center, support, duals = polish(
            *objective.subset(best.near).inner_balls(best.center), best.center, best.radius
        )
        order = np.argsort(support)
        proof = certify(objective, best.near[support][order], duals[order], center)
        polished = measured(center, few.value(center))
        noise = 4 * _EPS * (extent + np.abs(center).sum())
        if polished.radius <= best.radius + noise:
            best = polished
    if 0 < best.radius <= PROMISED_GAP * (extent + np.abs(best.center).max()) or escape is not None:
        centers = [nudged_inside(objective.subset(best.near), best.center)]
        if escape is not None:
            centers.append(far_along(objective, best.center, escape, extent))
        for center in centers:
            other = measured(center, few.value(center))
            if other.radius < best.radius - (
                0 if other.radius == 0 or escape is None else _GOOD_GAP * extent
            ):
                best = other
    # Prefer a proof that names active targets only.
    is_active = few.distances(best.center) >= best.radius - _ACTIVE * extent
    for used, enough in ((is_active, 1e-13), (slice(None), _GOOD_GAP)):
        if best.radius - proof.bound > enough * extent:
            other_proof = certify(objective, found.working[used], found.duals[used], found.center)
            proof = max(proof, other_proof, key=lambda each: each.bound)
    return best, proof


def _solution(
    objective: Objective, best: _Candidate, proof: Certificate, status: Status, active: Indices
) -> Solution:
    vectors = zip(objective.labels(proof.indices).tolist(), proof.vectors + 0.0, strict=True)
    return Solution(
        center=best.center + 0.0,
        radius=0.0 if status == "common_point" else best.radius,
        lower_bound=min(proof.bound, best.radius),
        certificate=dict(sorted(vectors, key=lambda pair: pair[0])),
        active=tuple(np.sort(objective.labels(active)).tolist()),
        status=status,
        norm=objective.p,
    )
