"""The shafts layout under a mechanism's true loads: its bearings, how it yields, and what its parts bear and need."""

import math
from dataclasses import dataclass

import numpy as np

from cadgen.elements.bearings import (
    carried_compliance,
    carried_loads,
    loaded_bearing,
    loaded_pair,
    needed_ratings,
    shaft_compliance,
    support_loads_n,
)
from cadgen.elements.endurance import SHOULDER_NOTCH, root_allowable_mpa
from cadgen.elements.heat import Shell
from cadgen.elements.manufacturing import Manufacturing
from cadgen.elements.rating import Limit, Root, limits
from cadgen.elements.shafts import bending_stress_mpa, torsion_stress_mpa
from cadgen.geometry.transforms import MAIN_AXIS, Array, cross
from cadgen.mechanisms.reducers.housing.interface import Core, Needs, ShaftBearings, ShaftLoads, Wrench
from cadgen.mechanisms.reducers.housing.shafts.casing import OUTPUT_BEARING, OUTPUT_THRUST, Casing, OutputSupport
from cadgen.mechanisms.reducers.housing.shafts.input_side import InputShaft
from cadgen.mechanisms.reducers.rules import INPUT_BEARING, INPUT_BENDING, INPUT_TORSION, PILOT_BEARING
from cadgen.mechanisms.reducers.spec import HousedSpec


@dataclass(frozen=True)
class Supports:
    """The input shaft stands on its bearing and on the pilot, which the output shaft carries on its own pair."""

    spec: HousedSpec
    manufacturing: Manufacturing
    core: Core
    shaft: InputShaft
    output: OutputSupport

    def end_load(self, steps: int) -> Wrench:
        """The thrust adds to the mechanism's own."""
        way = np.arange(steps) * (math.tau / steps)
        side, thrust = self.spec.output_radial_load_n, self.spec.output_axial_load_n
        force = np.column_stack([side * np.cos(way), side * np.sin(way), np.full(steps, thrust)])
        return force, cross(self.output.load_z_mm * MAIN_AXIS, force)

    def load_bearings(self, on_input: Wrench, on_output: Wrench) -> ShaftBearings:
        shaft, output, speed, ratio = self.shaft, self.output, self.spec.input_speed_rpm, self.core.ratio
        end_load = self.end_load(len(on_input[0]))
        on_bearing, on_pilot, (force, moment) = carried_loads(on_input, shaft.supports_z_mm, on_output, end_load)
        on_pair = support_loads_n(force, moment, MAIN_AXIS, *output.supports_z_mm, pulls=True)
        return ShaftBearings(
            (loaded_bearing("input_bearing", shaft.bearing, speed, on_bearing, MAIN_AXIS),),
            loaded_bearing("pilot_bearing", shaft.pilot, speed - speed / ratio, on_pilot, MAIN_AXIS),
            loaded_pair("output_bearing", output.bearing, speed / ratio, on_pair, MAIN_AXIS),
        )

    def compliance(self, bearings: ShaftBearings) -> Array:
        """The casing and the short, thick output shaft are taken as rigid."""
        (near, near_axial), (far, far_axial) = (each.compliances_mm_per_n for each in (*bearings.input, bearings.pilot))
        bending = self.shaft.bending_mm_per_n(self.manufacturing.materials["input_shaft"].modulus_mpa)
        places = self.shaft.supports_z_mm
        radial = near + bending[0], far + bending[1]
        of_input = shaft_compliance(MAIN_AXIS, places, radial, min(near_axial, far_axial))

        (inner, inner_axial), (outer, outer_axial) = (each.compliances_mm_per_n for each in bearings.output)
        of_output = shaft_compliance(
            MAIN_AXIS, self.output.supports_z_mm, (inner, outer), min(inner_axial, outer_axial)
        )
        return carried_compliance(of_input, of_output, places)

    def _input_stress_mpa(self, loads: ShaftLoads) -> float:
        near, far = (float(each.radial_n.max()) for each in (*loads.bearings.input, loads.bearings.pilot))
        return self.shaft.stress_mpa(near, far, loads.input_torque_nmm)

    def strength(self, loads: ShaftLoads) -> list[Limit]:
        bearings, allowable, rating = (
            loads.bearings,
            self.manufacturing.allowable_mpa,
            self.output.bearing.static_rating_n,
        )
        torsion = torsion_stress_mpa(loads.input_torque_nmm, self.shaft.end.diameter_mm)
        return [
            *limits(
                "root fatigue",
                INPUT_TORSION(torsion, allowable("torsion", "input_shaft")),
                INPUT_BENDING(self._input_stress_mpa(loads), allowable("bending", "input_shaft")),
            ),
            *limits(
                "bearings",
                PILOT_BEARING(bearings.pilot.static_load_n, self.shaft.pilot.static_rating_n),
                INPUT_BEARING(bearings.input[0].static_load_n, self.shaft.bearing.static_rating_n),
                OUTPUT_BEARING(max(each.static_load_n for each in bearings.output), rating),
                OUTPUT_THRUST(max(float(each.axial_n.max()) for each in bearings.output), rating / 2),
            ),
        ]

    def output_root(self, loads: ShaftLoads) -> Root:
        """The mechanism's side force turns with the input, and the user's stands still. Both bend it to and fro."""
        output, side = self.output, self.spec.output_radial_load_n
        between = float(loads.bearings.output[1].radial_n.max()) * output.span_mm
        overhung = side * (output.load_z_mm - output.supports_z_mm[1])
        nominal = max(
            bending_stress_mpa(max(between, overhung), 0, output.bearing.bore_mm),
            bending_stress_mpa(side * output.end.length_mm / 2, 0, output.end.diameter_mm),
        )
        return Root("output_shaft", SHOULDER_NOTCH * nominal, self.manufacturing.materials["output_shaft"], 1, True)

    def needs(self, loads: ShaftLoads) -> Needs:
        bearings, life, allowable = loads.bearings, self.spec.wanted_bearing_life_h, self.manufacturing.allowable_mpa
        bending = self._input_stress_mpa(loads) / allowable("bending", "input_shaft")
        root = self.output_root(loads)
        lasting = root_allowable_mpa(root.material, math.inf, True, self.spec.life_h, root.material.hottest_c)
        end, torque = self.output.end, loads.output_torque_nmm
        output_use = max(
            torsion_stress_mpa(torque, end.diameter_mm) / allowable("torsion", "output_shaft"),
            end.pressure_mpa(torque) / allowable("crushing", "output_shaft"),
            root.stress_mpa / lasting,
        )
        on_output = needed_ratings(bearings.output, life)
        thrust = max(float(each.axial_n.max()) for each in bearings.output)
        return Needs(
            input_torque_nmm=loads.input_torque_nmm,
            output_torque_nmm=torque,
            seat_mm=self.shaft.seat.diameter_mm * math.cbrt(bending) * (bending > 1),
            output_end_mm=end.diameter_mm * math.cbrt(output_use) * (output_use > 1),
            driven_force_n=loads.side_force_n,
            input_bearing=needed_ratings(bearings.input, life),
            pilot_bearing=needed_ratings([bearings.pilot], life),
            output_bearing=on_output._replace(static_n=max(on_output.static_n, 2 * thrust)),
        )


def casing_shell(casing: Casing, manufacturing: Manufacturing) -> Shell:
    """The tube, both ends and the nose. A motor covers the input end, and the flange's corners are left out."""
    diameter, output, joint_z = casing.diameter_mm, casing.output, casing.flange.joint_z_mm
    back_z = joint_z + casing.flange.cover_thickness_mm
    tube = math.pi * diameter * (back_z - casing.input_cover.rim_z_mm)
    nose = math.pi * casing.nose_diameter_mm * max(output.nose_z_mm - back_z, 0)
    ends = math.pi / 4 * diameter**2 * (1 if casing.motor_mount else 2)
    wall = (diameter - casing.cams.bore_mm) / 2  # from the race's lip
    return Shell(tube + nose + ends, diameter, wall, manufacturing.materials["housing"])
