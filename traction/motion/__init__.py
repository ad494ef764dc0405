"""The speed curve, in stages: the course of grades and limits, braking backwards, traction forwards."""

from traction.motion.dynamics import BrakingLaw, Dynamics, dynamics_of
from traction.motion.options import FROG_SPEEDS_KMH, Journey, Method, RedSignal, SideTrack, Stop
from traction.motion.run import run_train
from traction.motion.speed_curve import Forces, Mode, Phase, SpeedCurve

__all__ = [
    "FROG_SPEEDS_KMH",
    "BrakingLaw",
    "Dynamics",
    "Forces",
    "Journey",
    "Method",
    "Mode",
    "Phase",
    "RedSignal",
    "SideTrack",
    "SpeedCurve",
    "Stop",
    "dynamics_of",
    "run_train",
]
