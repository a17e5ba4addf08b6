"""Customers held to a truck, or kept from drones."""

from dataclasses import replace

import numpy as np

from data.errors import InputError
from data.plan import Pin, Plan
from data.travel import TravelMatrices
from solver.problem import Problem, limit
from wingvan.dispatch.moves import HELD_BACK


def pin_of(plan: Plan, customer: str) -> Pin:
    return next((pin for pin in plan.pins if pin.id == customer), Pin(id=customer))


def with_pin(plan: Plan, customer: str, truck: str | None = None, no_drone: bool = False) -> Plan:
    """Replaces the customer's pin; with neither wish, removes it. `repair` or `replan` then makes the plan keep it."""
    new = [Pin(id=customer, truck=truck, no_drone=no_drone)] if truck or no_drone else []
    return plan.model_copy(update={"pins": [*(pin for pin in plan.pins if pin.id != customer), *new]})


def pinned_problem(problem: Problem, plan: Plan) -> Problem:
    """What the search may change: with the plan's pins, and without the customers that are held back by hand."""
    scenario, travel = problem.scenario, problem.travel
    held = {entry.id for entry in plan.unserved if entry.reason == HELD_BACK}
    grounded = {pin.id for pin in plan.pins if pin.no_drone}
    trucks = {pin.id: pin.truck for pin in plan.pins if pin.truck and pin.id not in held}
    if (needed := len(set(trucks.values()))) > limit(scenario.trucks.count):
        raise InputError(f"Customers are pinned to {needed} trucks, but the fleet has {scenario.trucks.count}.")
    rows = [row for row, site in enumerate(scenario.sites) if site.id not in held]
    kept = (scenario.sites[row] for row in rows)
    sites = [site.model_copy(update={"drone_ok": False}) if site.id in grounded else site for site in kept]
    if held:
        travel = TravelMatrices(*(matrix[np.ix_(rows, rows)] for matrix in vars(travel).values()))
    return replace(problem, scenario=scenario.model_copy(update={"sites": sites}), travel=travel, pins=trucks)
