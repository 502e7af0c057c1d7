"""The outside of an on-board unit: odometry, BTM, RTM, TIU, DMI and JRU.

The simulated train and the conformance bench both drive a unit through these, and nothing else.
"""

from etcsim.ports.data import Configuration, TrainData
from etcsim.ports.diagnostics import Happening, HappeningKind
from etcsim.ports.dmi import (
    Acknowledgement,
    Button,
    Display,
    DriverAction,
    EnterBaliseCover,
    EnterDriverId,
    EnterLevel,
    EnterRbc,
    EnterRunningNumber,
    EnterStaffResponsibleLimits,
    EnterTrainData,
    Planning,
    Prompt,
    RadioStatus,
    Text,
    TextKind,
)
from etcsim.ports.odometry import BalisePassage, Odometry
from etcsim.ports.radio import Primitive, RadioEvent
from etcsim.ports.train_interface import Cab, Controller, Integrity, TrainCommands, TrainInputs
from etcsim.ports.unit import OnboardUnit

__all__ = [
    "Acknowledgement",
    "BalisePassage",
    "Button",
    "Cab",
    "Configuration",
    "Controller",
    "Display",
    "DriverAction",
    "EnterBaliseCover",
    "EnterDriverId",
    "EnterLevel",
    "EnterRbc",
    "EnterRunningNumber",
    "EnterStaffResponsibleLimits",
    "EnterTrainData",
    "Happening",
    "HappeningKind",
    "Integrity",
    "Odometry",
    "OnboardUnit",
    "Planning",
    "Primitive",
    "Prompt",
    "RadioEvent",
    "RadioStatus",
    "Text",
    "TextKind",
    "TrainCommands",
    "TrainData",
    "TrainInputs",
]
