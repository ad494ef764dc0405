"""Constants of the method. Specific forces are in N/kN, which is the same as kgf/t and as ‰ of grade."""

GRAVITY = 9.81
KMH_PER_M_S = 3.6
KJ_PER_KWH = 3600.0
# A specific force of 1 N/kN changes the speed by 120 km/h in an hour, rotating masses included.
UNIT_ACCELERATION_M_S2 = 120 / KMH_PER_M_S / 3600
