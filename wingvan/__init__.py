"""Wingvan's public Python API. The dashboard and the command line are thin callers of it.

The search, the street readers and the maps are slow to import, so each is loaded only when it is first used.
"""

from data.errors import InputError, WingvanError
from data.plan import MODES, Mode, Plan
from data.plan_file import read_plan as load_plan
from data.plan_file import write_plan as save_plan
from data.scenario import Scenario
from data.scenario_file import read_scenario as load_scenario
from data.scenario_file import write_scenario as save_scenario
from solver.check import Report
from wingvan.comparing import compare
from wingvan.comparison import Comparison
from wingvan.importing import import_stops
from wingvan.problems import check, freeze
from wingvan.proof import Proof
from wingvan.result import Result
from wingvan.routes_table import routes_csv
from wingvan.solving import bound, solve

__all__ = [
    "MODES",
    "Comparison",
    "InputError",
    "Mode",
    "Plan",
    "Proof",
    "Report",
    "Result",
    "Scenario",
    "WingvanError",
    "bound",
    "check",
    "compare",
    "freeze",
    "import_stops",
    "load_plan",
    "load_scenario",
    "routes_csv",
    "save_plan",
    "save_scenario",
    "solve",
]
