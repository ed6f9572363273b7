"""How a motor is screwed to a plate, in any layout. The plate begins at the motor's face and runs toward +z."""

from cadgen.catalog import hardware
from cadgen.catalog.motors import Motor
from cadgen.catalog.processes import Process
from cadgen.elements.fastening import ScrewSet, Thread, on_circle

_TIP_GAP_MM = 0.5  # from a screw's tip to the bottom of its hole


def _thread(process: Process, motor: Motor) -> Thread:
    """There are no inserts above M8: so coarse a thread is tapped in the plastic."""
    in_plastic = process.printed and not motor.thread_depth_mm
    return Thread(motor.screw, in_plastic and motor.screw.insert_diameter_mm > 0)


def least_plate_mm(process: Process, motor: Motor) -> float:
    """The thinnest plate that takes the heads below its face, or else the threads in blind holes."""
    thread = _thread(process, motor)
    if motor.thread_depth_mm:
        return thread.least_plate_mm + process.printed  # plastic gets more under a head
    return thread.hole_depth_mm + 1


def motor_screws(process: Process, motor: Motor, face_z_mm: float, plate_mm: float) -> ScrewSet:
    """Into a tapped motor from counterbores in the plate, or else through the motor's flange into the plate."""
    thread, points = _thread(process, motor), on_circle(motor.bolt_circle_mm / 2, motor.hole_angles_rad)
    if not motor.thread_depth_mm:
        length = hardware.previous_size(hardware.SCREW_LENGTHS_MM, motor.flange_mm + thread.hole_depth_mm - _TIP_GAP_MM)
        return ScrewSet(thread, points, face_z_mm, -1, length, motor.flange_mm, motor.length_mm)
    deepest, most_grip = motor.thread_depth_mm - _TIP_GAP_MM, plate_mm - motor.screw_mm
    length = hardware.previous_size(hardware.SCREW_LENGTHS_MM, min(most_grip + deepest, motor.screw.longest_mm))
    grip = min(most_grip, max(length - min(thread.engagement_mm, deepest), 0.6 * motor.screw_mm))
    return ScrewSet(thread, points, face_z_mm, 1, length, round(grip, 6), plate_mm)
