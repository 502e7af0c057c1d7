"""What a driver can do, see and hear, as SUBSET-027 numbers it."""

from enum import IntEnum


class Action(IntEnum):
    """SUBSET-027 4.2.4.11.2"""

    ACK_ON_SIGHT = 0
    ACK_SHUNTING = 1
    ACK_TRIP = 2
    ACK_STAFF_RESPONSIBLE = 3
    ACK_UNFITTED = 4
    ACK_REVERSING = 5
    ACK_LEVEL_0 = 6
    ACK_LEVEL_1 = 7
    ACK_LEVEL_2 = 8
    ACK_LEVEL_3 = 9
    ACK_LEVEL_NTC = 10
    SHUNTING = 11
    NON_LEADING = 12
    ACK_LIMITED_SUPERVISION = 13
    OVERRIDE = 14
    CONTINUE_SHUNTING = 15
    ACK_BRAKE_RELEASE = 16
    EXIT_SHUNTING = 17
    ISOLATION = 18
    START = 19
    TRAIN_DATA_ENTRY = 20
    TRAIN_DATA_VALIDATION = 21
    TRACK_AHEAD_FREE = 22
    ACK_PLAIN_TEXT = 23
    ACK_FIXED_TEXT = 24
    HIDE_LIMITS = 25
    CONFIRM_INTEGRITY = 26
    SHOW_LIMITS = 27
    ACK_NATIONAL_SYSTEM = 28
    LANGUAGE = 29
    SHOW_POSITION = 30
    HIDE_POSITION = 31
    SLIPPERY_RAIL = 32
    NON_SLIPPERY_RAIL = 33
    LEVEL_0 = 34
    LEVEL_1 = 35
    LEVEL_2 = 36
    LEVEL_3 = 37
    LEVEL_NTC = 38
    SHOW_TUNNEL_AREA = 39
    HIDE_TUNNEL_AREA = 40
    SCROLL_UP = 41
    SCROLL_DOWN = 42


class Symbol(IntEnum):
    """The symbols of ERA_ERTMS_015560, each numbered as its bit from 0 (SUBSET-027 4.2.4.21.2)."""

    LE01 = 0
    LE02 = 1
    LE03 = 2
    LE04 = 3
    LE05 = 4
    LE06 = 5
    LE07 = 6
    LE08 = 7
    LE09 = 8
    LE10 = 9
    LE11 = 10
    LE12 = 11
    LE13 = 12
    LE14 = 13
    LE15 = 14
    MO01 = 15
    MO02 = 16
    MO03 = 17
    MO04 = 18
    MO05 = 19
    MO06 = 20
    MO07 = 21
    MO08 = 22
    MO09 = 23
    MO10 = 24
    MO11 = 25
    MO12 = 26
    MO13 = 27
    MO14 = 28
    MO15 = 29
    MO16 = 30
    MO17 = 31
    MO18 = 32
    MO19 = 33
    MO20 = 34
    MO21 = 35
    MO22 = 36
    ST01 = 37
    ST02 = 38
    ST03 = 39
    ST04 = 40
    ST05 = 41
    ST06 = 42
    TC01 = 43
    TC02 = 44
    TC03 = 45
    TC04 = 46
    TC05 = 47
    TC06 = 48
    TC07 = 49
    TC08 = 50
    TC09 = 51
    TC10 = 52
    TC11 = 53
    TC12 = 54
    TC13 = 55
    TC14 = 56
    TC15 = 57
    TC16 = 58
    TC17 = 59
    TC18 = 60
    TC19 = 61
    TC20 = 62
    TC21 = 63
    TC22 = 64
    TC23 = 65
    TC24 = 66
    TC25 = 67
    TC26 = 68
    TC27 = 69
    TC28 = 70
    TC29 = 71
    TC30 = 72
    TC31 = 73
    TC32 = 74
    TC33 = 75
    TC34 = 76
    TC35 = 77
    TC36 = 78
    TC37 = 79
    DR01 = 80
    DR02 = 81
    DR03 = 82
    DR04 = 83
    DR05 = 84
    LX01 = 85
    LS01 = 86


class Sound(IntEnum):
    """Each numbered as its bit from 0 (SUBSET-027 4.2.4.22.2)."""

    INFORMATION = 0
    OVERSPEED = 1
    WARNING = 2


class StatusMessage(IntEnum):
    """Each numbered as its bit from 0 (SUBSET-027 4.2.4.23.2)."""

    BALISE_READ_ERROR = 0
    TRACKSIDE_MALFUNCTION = 1
    COMMUNICATION_ERROR = 2
    ENTERING_FS = 3
    ENTERING_OS = 4
    RUNAWAY_MOVEMENT = 5
    SH_REFUSED = 6
    SH_REQUEST_FAILED = 7
    TRACKSIDE_NOT_COMPATIBLE = 8
    TRAIN_DATA_CHANGED = 9
    TRAIN_REJECTED = 10
    UNAUTHORISED_PASSING = 11
    NO_MA_AT_LEVEL_TRANSITION = 12
    SR_DISTANCE_EXCEEDED = 13
    SH_STOP_ORDER = 14
    SR_STOP_ORDER = 15
    EMERGENCY_STOP = 16
    RV_DISTANCE_EXCEEDED = 17
    NO_TRACK_DESCRIPTION = 18
    UNSUITABLE_AXLE_LOAD = 19
    UNSUITABLE_LOADING_GAUGE = 20
    UNSUITABLE_TRACTION_SYSTEM = 21
    NETWORK_REGISTRATION_FAILED = 22
