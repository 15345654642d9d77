"""The boundary dimensions of ISO 15, and the first standard bearing that lasts."""

from dataclasses import dataclass, fields
from functools import cache

import numpy as np

from problems.arrays import MM, Array, Batch, take
from problems.trains.rolling import BALL_EXPONENT, ROLLER_EXPONENT, needed_capacity
from problems.unit.bearing import BALL, ROLLER, SPEED_LIMIT, TAPER, Bearing

# In mm: the bore, and D×B in the dimension series 18, 19, 10, 02 and 03. The last three columns are
# the widths of the series 20, 22 and 23, which have the diameters of 10, 02 and 03. The bores 5, 8,
# 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 140, 200, 300 and 400 of the first five series were
# compared with makers' catalogues. The rest are recalled.
_SIZES = """
   3    7x2      8x3      9x3     10x4    13x5     -   -   -
   4    9x2.5   11x4     12x4     13x5    16x5     -   -   -
   5   11x3     13x4     14x5     16x5    19x6     -   -   -
   6   13x3.5   15x5     17x6     19x6    22x7     -   -   -
   8   16x4     19x6     22x7     24x8    28x9     -   -   -
  10   19x5     22x6     26x8     30x9    35x11    -   -   -
  12   21x5     24x6     28x8     32x10   37x12    -   -   -
  15   24x5     28x7     32x9     35x11   42x13    -   -   -
  17   26x5     30x7     35x10    40x12   47x14    -  16   -
  20   32x7     37x9     42x12    47x14   52x15   15  18  21
  25   37x7     42x9     47x12    52x15   62x17   15  18  24
  30   42x7     47x9     55x13    62x16   72x19   17  20  27
  35   47x7     55x10    62x14    72x17   80x21   18  23  31
  40   52x7     62x12    68x15    80x18   90x23   19  23  33
  45   58x7     68x12    75x16    85x19  100x25   20  23  36
  50   65x7     72x12    80x16    90x20  110x27   20  23  40
  55   72x9     80x13    90x18   100x21  120x29   23  25  43
  60   78x10    85x13    95x18   110x22  130x31   23  28  46
  65   85x10    90x13   100x18   120x23  140x33   23  31  48
  70   90x10   100x16   110x20   125x24  150x35   25  31  51
  75   95x10   105x16   115x20   130x25  160x37   25  31  55
  80  100x10   110x16   125x22   140x26  170x39   29  33  58
  90  115x13   125x18   140x24   160x30  190x43   32  40  64
 100  125x13   140x20   150x24   180x34  215x47   32  46  73
 110  140x16   150x20   170x28   200x38  240x50   38  53  80
 120  150x16   165x22   180x28   215x40  260x55   38  58  86
 130  165x18   180x24   200x33   230x40  280x58   45  64  93
 140  175x18   190x24   210x33   250x42  300x62   45  68 102
 150  190x20   210x28   225x35   270x45  320x65   48  73 108
 170  215x22   230x28   260x42   310x52  360x72   57  86 120
 200  250x24   280x38   310x51   360x58  420x80   70  98 138
 220  270x24   300x38   340x56   400x65  460x88   76 108 145
 240  300x28   320x38   360x56   440x72  500x95   76 120 155
 260  320x28   360x46   400x65   480x80  540x102  87 130 165
 300  380x38   420x56   460x74   540x85  620x109 100 140 185
 340  420x38   460x56   520x82   620x92     -      - 165   -
 400  500x46   540x65   600x90   720x103    -      - 185   -
 460  580x56   620x74   680x100     -       -      -   -   -
 500  620x56   670x78   720x100     -       -      -   -   -
 560  680x56   750x85   820x115     -       -      -   -   -
 600  730x60   800x90   870x118     -       -      -   -   -
 710  870x74   950x106 1030x140     -       -      -   -   -
 800  980x82  1060x115 1150x155     -       -      -   -   -
 900 1090x85  1180x122 1280x170     -       -      -   -   -
1000 1220x100 1320x140 1420x185     -       -      -   -   -
1120 1360x106 1460x150 1580x200     -       -      -   -   -
1250 1500x112 1630x170 1750x218     -       -      -   -   -
1500 1820x140 1950x195 2120x272     -       -      -   -   -
"""
# In the order in which they are tried at one bore: the prefix, the type, the columns of D and of B,
# and the least bore that is made.
_SERIES = (
    ("618", BALL, 1, 1, 3),
    ("619", BALL, 2, 2, 3),
    ("60", BALL, 3, 3, 3),
    ("62", BALL, 4, 4, 3),
    ("NJ10", ROLLER, 3, 3, 25),
    ("NJ2", ROLLER, 4, 4, 15),
    ("320", TAPER, 3, 6, 20),
    ("NJ22", ROLLER, 4, 7, 17),
    ("63", BALL, 5, 5, 3),
    ("322", TAPER, 4, 7, 17),
    ("NJ3", ROLLER, 5, 5, 17),
    ("NJ23", ROLLER, 5, 8, 20),
    ("323", TAPER, 5, 8, 20),
)
_THIN = ("618", "619")
_BLOCKS = (1, 6, 24, 96, 400)  # how many candidates are tried at once, for the designs still open


def _designation(prefix: str, bore: int) -> str:
    if bore < 10:
        return f"{prefix}/{bore}" if prefix in _THIN else f"{prefix}{bore}"
    if bore >= 500:
        return f"{prefix}/{bore}"
    return f"{prefix}{ {10: 0, 12: 1, 15: 2, 17: 3}.get(bore, bore // 5):02d}"


@cache
def standard_bearings() -> tuple[Bearing, tuple[str, ...]]:
    """Every bearing and its designation, by bore and then in the order of trial."""
    rows = [
        (_designation(prefix, bore), kind, bore, cells[d].split("x")[0], cells[b].split("x")[-1])
        for cells in map(str.split, _SIZES.strip().splitlines())
        for prefix, kind, d, b, least in _SERIES
        if (bore := int(cells[0])) >= least and cells[b] != "-"
    ]
    kinds, sizes = np.array([row[1] for row in rows]), np.array([r[2:] for r in rows], float) * MM
    rated = [Bearing.rated(kind, *sizes.T) for kind in (BALL, ROLLER, TAPER)]
    columns = {
        f.name: np.choose(kinds, [getattr(b, f.name) for b in rated]) for f in fields(Bearing)
    }
    return Bearing(**columns | {"row": np.arange(len(rows))}), tuple(row[0] for row in rows)


@cache
def _candidates(thin: bool, kind: int | None) -> Bearing:
    table, names = standard_bearings()
    wanted = np.array([thin or not name.startswith(_THIN) for name in names])
    return take(table, np.flatnonzero(wanted if kind is None else wanted & (table.type == kind)))


@dataclass(frozen=True)
class BearingDuty(Batch):
    """What one bearing must bear."""

    radial: Array  # equivalent over the life, as is the next
    axial: Array
    peak_radial: Array  # these two include the static safety
    peak_axial: Array
    revolutions: Array  # the L_10 that it needs
    speed: Array  # its highest, over what the lubrication adds to its limit


def _lasts(bearing: Bearing, duty: BearingDuty) -> Array:
    one = np.ones(1)
    ball, roller = (
        needed_capacity(one, duty.revolutions, p) for p in (BALL_EXPONENT, ROLLER_EXPONENT)
    )
    load = bearing.equivalent_load(duty.radial, duty.axial)
    return (
        (load * np.where(bearing.type == BALL, ball, roller) <= bearing.capacity)
        & (bearing.static_load(duty.peak_radial, duty.peak_axial) <= bearing.static_capacity)
        & (duty.speed * bearing.mean <= SPEED_LIMIT[bearing.type])
    )


def choose_bearing(bore: Array, duty: BearingDuty, thin: bool, kind: int | None = None) -> Bearing:
    """The first with at least this bore that lasts. If none does, the first that fits.

    `thin` admits the two lightest series, and `kind` keeps to one type.
    """
    table = _candidates(thin, kind)
    last = len(table.bore) - 1
    size = max(len(bore), *(len(getattr(duty, key.name)) for key in fields(duty)))
    first = np.broadcast_to(np.minimum(np.searchsorted(table.bore, bore * (1 - 1e-9)), last), size)
    chosen, waiting, tried = first.copy(), np.arange(size), 0
    for block in _BLOCKS:
        rows = np.minimum(first[waiting] + np.arange(tried, tried + block)[:, None], last)
        lasts = _lasts(take(table, rows), take(duty, waiting) if tried else duty)
        found = lasts.any(axis=0)
        chosen[waiting[found]] = rows[0, found] + lasts[:, found].argmax(axis=0)
        waiting, tried = waiting[~found], tried + block
        if not len(waiting):
            break
    return take(table, chosen)
