"""From a scenario to what the search and the checker work on."""

import math

import numpy as np
from numpy.typing import NDArray

from data.errors import InputError
from data.plan import Plan
from data.scenario import Matrix, MatrixTravel, Scenario
from data.validation import validate_scenario
from geo.travel import travel_matrices
from solver.check import Report, check_plan
from solver.problem import Problem


def build_problem(scenario: Scenario) -> Problem:
    validate_scenario(scenario)
    has_own_flight_paths = isinstance(scenario.travel, MatrixTravel) and scenario.travel.drone_km
    if scenario.no_fly_zones and not has_own_flight_paths:
        raise InputError(
            "no_fly_zones: flights cannot be routed around zones yet. "
            "Remove them, or give the distances around them as travel.drone_km of a matrix scenario."
        )
    return Problem(scenario, travel_matrices(scenario))


def check(scenario: Scenario, plan: Plan) -> Report:
    """Every rule that the plan breaks, with its schedule and figures if it can be timed."""
    return check_plan(build_problem(scenario), plan)


def freeze(scenario: Scenario) -> Scenario:
    """The same scenario with its distances and times written out, so that it needs no street data."""
    matrices = build_problem(scenario).travel
    travel = MatrixTravel(
        truck_km=_with_nulls(matrices.truck_km),
        truck_min=_with_nulls(matrices.truck_min),
        drone_km=_with_nulls(matrices.drone_km),
    )
    return scenario.model_copy(update={"travel": travel})


def _with_nulls(matrix: NDArray[np.float64]) -> Matrix:
    return [[value if math.isfinite(value) else None for value in row] for row in matrix.tolist()]
