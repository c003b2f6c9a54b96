"""The solver's tolerances. Each is relative to the extent of the targets in the working set."""

import sys

EPS = sys.float_info.epsilon

# Between the radius and the lower bound.
PROMISED_GAP = 1e-8
GOOD_GAP = 1e-10  # below this, no second attempt is made
EXACT_GAP = 1e-13  # below this, no second certificate is tried

# Between the radius and a target's distance.
NEARLY_ACTIVE = 1e-4  # as far as the polish is likely to move the centre
ACTIVE = 1e-9
MISSED = 1e-11  # a smaller miss is left to the polish

TOUCHING = 1e-10  # a radius that may be 0, if no certificate says otherwise
