"""The cycle as curves."""

import numpy as np

from cadgen.core.design import Plot
from cadgen.geometry.transforms import ARCMIN_PER_RAD, Array, length
from cadgen.mechanisms.reducers.nutating.cycle import Cycle, backlash_rad
from cadgen.mechanisms.reducers.rating.figures import spoken
from cadgen.mechanisms.reducers.rating.mesh import LoadedMesh


def cycle_plots(cycle: Cycle, published_efficiency: float, published_force_n: Array | None) -> tuple[Plot, ...]:
    meshes, running, speed = cycle.meshes, cycle.running, cycle.input_speed_rad_s
    race, output, angle_deg = running.race, running.output, np.degrees(meshes.input_angle_rad)

    second, balls = spoken(meshes.output_name), meshes.output_balls
    by_rule = {} if published_force_n is None else {"Published sharing rule": published_force_n}

    def over_cycle(title: str, y_label: str, curves: dict[str, Array], caption: str) -> Plot:
        return Plot(title, "Input angle, deg", y_label, angle_deg, curves, caption)

    loads = (*cycle.part_loads, running)
    torque_nm = np.array([each.output_torque_nmm / 1000 for each in loads])
    efficiencies = {
        "Whole reducer": np.array([each.efficiency for each in loads]),
        "Race alone": np.array([each.efficiency_of(each.race) for each in loads]),
        "Published method": np.full(len(loads), published_efficiency),
    }
    lag = ARCMIN_PER_RAD * cycle.lag_rad(running)
    free = ARCMIN_PER_RAD * (meshes.race.free_turn_rad(True) + meshes.output.free_turn_rad(True))
    wind_up = np.array([0, *(ARCMIN_PER_RAD * cycle.lag_rad(each).mean() - free.mean() for each in loads)])
    plane, path = np.degrees(meshes.slopes_rad)
    velocity, acceleration = 1e-3 * speed * meshes.velocity_mm, 1e-3 * speed**2 * meshes.acceleration_mm
    return (
        over_cycle(
            "Force on a roller",
            "Normal force, N",
            {"Elastic, with clearance": race.force_n, **by_rule},
            f"One roller over a wave. Another does the same {angle_deg[-1] / race.mesh.balls:.3g}° of input later.",
        ),
        over_cycle(
            "Contact stress in the race",
            "Stress, MPa",
            _stresses(race),
            "From the flank's true curvatures. A gap in the curves is where the roller bears on a bare ridge.",
        ),
        Plot(
            "Efficiency",
            "Output torque, N·m",
            "Efficiency",
            torque_nm,
            efficiencies,
            f"At {cycle.reducer.spec.input_speed_rpm:g} rpm. The whole reducer adds the {second}, bearings and seals.",
        ),
        over_cycle(
            "Balls under load",
            "Number",
            {"In the race": race.touching, f"In the {second}": output.touching},
            f"Of {race.mesh.balls} rollers and {output.mesh.balls} {balls}, at the design's torque.",
        ),
        over_cycle(f"Force in the {second}", "Normal force, N", {"Force": output.force_n}, f"On one of the {balls}."),
        over_cycle(f"Contact stress in the {second}", "Stress, MPa", _stresses(output), f"On one of the {balls}."),
        over_cycle(
            "Transmission error",
            "Output lag, arcmin",
            {"At the design's torque": lag - lag.mean(), "Just touching": free - free.mean()},
            "About its mean, for parts at their drawn sizes.",
        ),
        over_cycle(
            "Backlash",
            "Free turn of the output, arcmin",
            {
                "Race": ARCMIN_PER_RAD * backlash_rad(meshes.race),
                second.capitalize(): ARCMIN_PER_RAD * backlash_rad(meshes.output),
                "Race with the shanks' play": ARCMIN_PER_RAD * backlash_rad(meshes.race, with_play=True),
            },
            "With the input held.",
        ),
        Plot(
            "Wind-up",
            "Output torque, N·m",
            "Output lag, arcmin",
            np.array([0, *torque_nm]),
            {"Wind-up": wind_up},
            "From the first touch. Contacts, shanks, stalks and the shafts' twist; all else is taken as rigid.",
        ),
        over_cycle(
            "Bearing loads",
            "Equivalent load, N",
            {spoken(each.name).capitalize(): each.equivalent_n for each in running.bearings},
            "The near bearing of a pair is the one toward the input. Nothing bears on the shafts' ends.",
        ),
        over_cycle(
            "Position of a roller",
            "Height along the main axis, mm",
            {"Ball's center": meshes.race.contacts.centers[:, 2]},
            f"It advances by {360 / cycle.reducer.race.curve.periods:.4g}° about the axis in this time.",
        ),
        over_cycle(
            "Speed of a roller",
            "Speed, m/s",
            {"Along its path": length(velocity), "Along the main axis": velocity[:, 2]},
            "Of the ball's center.",
        ),
        over_cycle(
            "Acceleration of a roller",
            "Acceleration, m/s²",
            {"Whole": length(acceleration), "Along the main axis": acceleration[:, 2]},
            "Of the ball's center.",
        ),
        over_cycle(
            "Local slopes",
            "Slope, deg",
            {"Roller's path, α3": path, "Generator's plane, α1": plane},
            "Against the sphere's parallels. Their sum is the wedge that drives the roller.",
        ),
    )


def _stresses(loaded: LoadedMesh) -> dict[str, Array]:
    unknown = loaded.mesh.contacts.on_ridge & (loaded.force_n > 0)
    curves = {"Hertz": loaded.stress_mpa, "With the ellipse cut off at edges": loaded.edge_stress_mpa}
    return {name: np.where(unknown, np.nan, stress) for name, stress in curves.items()}
