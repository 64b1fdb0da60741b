"""How close two lengths must be to count as equal, for each kind of comparison. All in mm."""

# Between lengths that were calculated here: only floating-point error separates them.
SAME_LENGTH = 1e-6
# How far a probing line stands off a face, so that it is clearly on one side of it.
OFF_FACE = 1e-4
# Between lengths within one solid of a user's file. CAD systems are no more exact.
CAD_ACCURACY = 2e-3
# How far a mesh may lie from a curved face: well under any clearance that a rule asks for.
MESH_DEFLECTION = 0.02
# Two bodies touch if the gap or the overlap between them is no more than this. It covers the
# round-off of CAD mates and of inch files, and is a fifth of the finest gap that a maker asks for.
CONTACT = 0.004
# On a hole's diameter, for sizes that were rounded or drawn in inches.
HOLE_ROUNDING = 0.03
# Holes whose centres are this close are in line: less than a fine clearance hole allows.
HOLE_POSITION = 0.05
