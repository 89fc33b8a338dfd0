"""The figures of Tables 1 and 2 in Uematsu, Umetani and Kawahara, "An efficient branch-and-bound algorithm for
submodular function maximization": means of five instances, with CPLEX 12.6 on a 4 GHz i7 and a limit of 3600 s.

> marks a lower bound, and a number in brackets how many of the five were solved, if not all.
"""

import re
from functools import cache

from subviz.study.design import Group
from subviz.study.tables import Cell, Published

CREDIT = "The paper's rows are from Tables 1 and 2 of Uematsu, Umetani and Kawahara, with CPLEX on another machine."
_TABLES = {
    "seconds": """
        kind   n  k     astar-mod     astar-dom            cg           icg        bb-icg       bb-icg+
        LOC   30  5            16          32.2          8.85          3.61          4.96          5.57
        LOC   35  5          38.8          75.9          28.5          10.9          15.6          15.4
        LOC   40  5          82.7           153           405          62.4          53.8          50.1
        LOC   45  5           172           297          1630           438           139           131
        LOC   50  5           324           525      >1640(3)           633           247           181
        LOC   55  5           555           884      >2690(2)      >1360(4)           399           386
        LOC   30  8           511           937          9.28          1.13          5.88          5.45
        LOC   35  8          2120      >3300(2)          20.2           6.7          10.7           9.6
        LOC   40  8      >3600(0)      >3600(0)      >1100(4)           532           156           136
        LOC   45  8      >3600(0)      >3600(0)      >2900(1)      >1230(4)           797           676
        LOC   50  8      >3600(0)      >3600(0)      >3600(0)      >2220(3)          1100          1010
        LOC   55  8      >3600(0)      >3600(0)      >3600(0)      >3600(0)      >2240(3)          1880
        COV   30  5         0.467          1.18          1.06         0.597         0.591         0.443
        COV   35  5          1.02          2.84          1.56         0.934          1.05         0.773
        COV   40  5          1.58          5.41            10          2.58          3.86          1.91
        COV   45  5          2.37          8.36          14.5          3.39          4.51          3.34
        COV   50  5          4.93          17.2          32.2          6.35          7.56          5.03
        COV   55  5           7.4          27.1          22.4          5.49          7.02          4.85
        COV   30  8          10.9          24.1         0.865          0.75         0.934         0.862
        COV   35  8          34.5          67.9          2.04          1.28          1.41          1.37
        COV   40  8          33.2           149          4.52           2.4          2.12          2.75
        COV   45  8           105           520          23.3          4.69          4.64          5.03
        COV   50  8           272      >1110(4)          72.6          5.94          6.32          6.84
        COV   55  8           397      >1650(4)           177          7.83          9.04          9.21
    """,
    "nodes": """
        kind   n  k     astar-mod     astar-dom        bb-icg       bb-icg+
        LOC   30  5         17800         14500            27          26.2
        LOC   35  5         34700         29200            67          54.2
        LOC   40  5         57400         47800           124           101
        LOC   45  5         98900         82500           171           152
        LOC   50  5        153000        126000           237           173
        LOC   55  5        213000        182000           286           268
        LOC   30  8        495000        205000          10.2           7.4
        LOC   35  8       1530000    >540000(2)          12.2           9.4
        LOC   40  8   >1880000(0)    >356000(0)            71            65
        LOC   45  8   >1500000(0)    >247000(0)           166           130
        LOC   50  8   >1280000(0)    >179000(0)           215           168
        LOC   55  8   >1120000(0)    >136000(0)       >281(3)           180
        COV   30  5           859           666           3.4           2.6
        COV   35  5          1650          1390           8.6           3.8
        COV   40  5          2050          2020          33.4          13.4
        COV   45  5          2470          2440          26.6          17.4
        COV   50  5          4420          4410            37          23.4
        COV   55  5          5520          5390          26.2          17.4
        COV   30  8         17000          7760           2.6             3
        COV   35  8         46200         16500           3.8           2.6
        COV   40  8      36300(4)         27200           2.2           3.4
        COV   45  8         93000         83300           4.6           5.8
        COV   50  8        202000    >140000(4)             3           3.4
        COV   55  8        247000    >153000(4)           4.6             5
    """,
}


@cache
def paper_figures() -> Published:
    published = Published()
    for measure, table in _TABLES.items():
        (_, _, _, *algorithms), *rows = map(str.split, table.strip().splitlines())
        for kind, n, k, *cells in rows:
            published[measure, Group(kind, int(n), int(k))] = dict(zip(algorithms, map(_cell, cells), strict=True))
    return published


def _cell(text: str) -> Cell:
    sign, mean, solved = re.findall(r"(>?)([^(]+)(?:\((\d)\))?", text)[0]
    return Cell(float(mean), sign, int(solved or 5), runs=5)
