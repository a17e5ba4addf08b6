"""One run of PDLP, OR-Tools' first-order method. It is called through MathOpt, which lets other threads run."""

from dataclasses import dataclass

import numpy as np
from ortools.math_opt import callback_pb2, model_parameters_pb2, model_pb2, parameters_pb2
from ortools.math_opt.core.python import solver
from scipy.sparse import csr_array

from solver.exact.relaxation.paths import Floats, Mask

_ACCURACY = 1e-6


@dataclass(frozen=True)
class Programme:
    cost: Floats
    lower: Floats
    upper: Floats
    matrix: csr_array
    least: Floats
    exactly: Mask


def improve(
    programme: Programme, values: Floats, duals: Floats, iterations: int, seconds: float | None
) -> tuple[Floats, Floats]:
    """Values and duals nearer to the optimum than those given. Neither need be feasible."""
    parameters = parameters_pb2.SolveParametersProto(iteration_limit=iterations, threads=1)
    if seconds is not None:
        parameters.time_limit.FromMilliseconds(int(1000 * seconds) + 1)
    accuracy = parameters.pdlp.termination_criteria.simple_optimality_criteria
    accuracy.eps_optimal_absolute = accuracy.eps_optimal_relative = _ACCURACY
    start = model_parameters_pb2.ModelSolveParametersProto()
    hint = start.solution_hints.add()
    for vector, numbers in ((hint.variable_values, values), (hint.dual_values, duals)):
        vector.ids.extend(range(len(numbers)))
        vector.values.extend(numbers.tolist())
    result = solver.solve(
        _as_proto(programme),
        parameters_pb2.SOLVER_TYPE_PDLP,
        parameters_pb2.SolverInitializerProto(),
        parameters,
        start,
        None,
        callback_pb2.CallbackRegistrationProto(),
        None,
        None,
    )
    if not result.solutions:
        return values, duals
    found = result.solutions[0]
    values = np.array(found.primal_solution.variable_values.values)
    duals = np.array(found.dual_solution.dual_values.values)
    return values, np.where(programme.exactly, duals, np.maximum(duals, 0.0))


def _as_proto(programme: Programme) -> model_pb2.ModelProto:
    model, (height, width) = model_pb2.ModelProto(), programme.matrix.shape
    model.variables.ids.extend(range(width))
    model.variables.lower_bounds.extend(programme.lower.tolist())
    model.variables.upper_bounds.extend(programme.upper.tolist())
    model.variables.integers.extend([False] * width)
    model.objective.linear_coefficients.ids.extend(range(width))
    model.objective.linear_coefficients.values.extend(programme.cost.tolist())
    model.linear_constraints.ids.extend(range(height))
    model.linear_constraints.lower_bounds.extend(programme.least.tolist())
    model.linear_constraints.upper_bounds.extend(np.where(programme.exactly, programme.least, np.inf).tolist())
    programme.matrix.sum_duplicates()
    programme.matrix.eliminate_zeros()
    entries = programme.matrix.tocoo()
    model.linear_constraint_matrix.row_ids.extend(entries.row.tolist())
    model.linear_constraint_matrix.column_ids.extend(entries.col.tolist())
    model.linear_constraint_matrix.coefficients.extend(entries.data.tolist())
    return model
