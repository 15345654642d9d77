"""ISO 6336 as a rating method."""

from problems.gears.rating.interface import Method
from problems.gears.rating.iso.figures import figures
from problems.gears.rating.iso.lines import LINES
from problems.gears.rating.iso.ranges import ranges
from problems.gears.rating.iso.safety import rate

ISO_2006 = Method("ISO 6336:2006 method B", rate, ranges, figures, LINES)
