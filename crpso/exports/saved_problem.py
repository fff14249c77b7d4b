"""The problem in a saved plan. Later releases must read what this writes, so each field is spelled out."""

from typing import Any

from crpso.exports.fields import Field, finite
from crpso.model import Customer, Depot, Pin, Place, Plan, Problem, VehicleType, Window, Yard
from crpso.travel import travel_from_dict, travel_to_dict


def problem_to_dict(plan: Plan) -> dict[str, Any]:
    """The plan's problem, with the streets that its routes follow."""
    problem, depot = plan.problem, plan.problem.origin
    return {
        "name": problem.name,
        "coordinates": problem.coordinates,
        "end": problem.end,
        "notes": list(problem.notes),
        "depot": {**_place_to_dict(depot), "open": float(depot.open), "close": finite(depot.close)},
        "customers": [
            {
                **_place_to_dict(customer),
                "demand": float(customer.demand),
                "volume": float(customer.volume),
                "service": float(customer.service),
                "windows": [[float(window.open), finite(window.close)] for window in customer.windows],
            }
            for customer in problem.customers
        ],
        "yards": [
            {**_place_to_dict(yard), "slots": yard.slots, "open": float(yard.open), "close": finite(yard.close)}
            for yard in problem.yards
        ],
        "fleet": [
            {
                "name": kind.name,
                "count": kind.count,
                "capacity": finite(kind.capacity),
                "volume": finite(kind.volume),
                "fixed_cost": float(kind.fixed_cost),
                "max_shift": finite(kind.max_shift),
                "max_stops": None if kind.max_stops is None else int(kind.max_stops),
            }
            for kind in problem.fleet
        ],
        "pins": [{"vehicle": int(pin.vehicle), "stops": list(pin.stops), "whole": pin.whole} for pin in problem.pins],
        "travel": travel_to_dict(problem.travel, [trip.places for trip in plan.schedules]),
    }


def problem_from(saved: Field) -> Problem:
    depot = saved["depot"]
    return Problem(
        name=saved["name"].text(),
        coordinates=saved["coordinates"].choice("planar", "geographic"),
        end=saved["end"].choice("yard", "open", "depot"),
        notes=saved["notes"].each(Field.text),
        depot=Depot(**_place(depot), open=depot["open"].number(), close=depot["close"].limit()),
        customers=saved["customers"].each(_customer),
        yards=saved["yards"].each(_yard),
        fleet=saved["fleet"].each(_vehicle_type),
        pins=saved["pins"].each(_pin),
        travel=travel_from_dict(saved["travel"].value),
    )


def _place_to_dict(place: Place) -> dict[str, Any]:
    return {"id": place.id, "name": place.name, "x": float(place.x), "y": float(place.y), "extra": dict(place.extra)}


def _place(saved: Field) -> dict[str, Any]:
    return {
        "id": saved["id"].text(),
        "name": saved["name"].text(),
        "x": saved["x"].number(),
        "y": saved["y"].number(),
        "extra": saved["extra"].texts(),
    }


def _customer(saved: Field) -> Customer:
    return Customer(
        **_place(saved),
        demand=saved["demand"].number(),
        volume=saved["volume"].number(),
        service=saved["service"].number(),
        windows=saved["windows"].each(lambda window: Window(*window.pair(Field.limit))),
    )


def _yard(saved: Field) -> Yard:
    return Yard(
        **_place(saved), slots=saved["slots"].whole(), open=saved["open"].number(), close=saved["close"].limit()
    )


def _vehicle_type(saved: Field) -> VehicleType:
    return VehicleType(
        name=saved["name"].text(),
        count=saved["count"].whole(),
        capacity=saved["capacity"].limit(),
        volume=saved["volume"].limit(),
        fixed_cost=saved["fixed_cost"].number(),
        max_shift=saved["max_shift"].limit(),
        max_stops=saved["max_stops"].optional(Field.whole),
    )


def _pin(saved: Field) -> Pin:
    return Pin(saved["vehicle"].whole(), saved["stops"].each(Field.text), saved["whole"].flag())
