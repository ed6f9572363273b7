"""The mechanisms by the names that design files use."""

from cadgen.core.design import Analysis, Design
from cadgen.core.mechanism import SomeMechanism
from cadgen.mechanisms.cone_friction import CONE_FRICTION
from cadgen.mechanisms.plate_cam import PLATE_CAM
from cadgen.mechanisms.reducers.eccentric_planetary import ECCENTRIC_PLANETARY
from cadgen.mechanisms.reducers.separator import SINE_BALL, THREE_LINK
from cadgen.mechanisms.reducers.spherical_roller import SPHERICAL_ROLLER
from cadgen.mechanisms.reducers.spherical_roller_3k import THREE_CURVE
from cadgen.mechanisms.steering_linkage import STEERING_LINKAGE

MECHANISMS: dict[str, SomeMechanism] = {
    mechanism.name: mechanism
    for mechanism in (
        SPHERICAL_ROLLER.erased(),
        THREE_CURVE.erased(),
        THREE_LINK.erased(),
        SINE_BALL.erased(),
        PLATE_CAM.erased(),
        ECCENTRIC_PLANETARY.erased(),
        CONE_FRICTION.erased(),
        STEERING_LINKAGE.erased(),
    )
}


def analysis_of(design: Design) -> Analysis:
    return MECHANISMS[design.mechanism].analysis_of(design)
