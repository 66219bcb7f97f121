"""The with-profits fund of bench/company.vitae, on policies merged by age and term."""
import collections
import csv
import math
import sys
from pathlib import Path


def survival(x, t):
    """Makeham's law of the Standard Ultimate Survival Model."""
    a, b, c = 0.00022, 2.7e-6, 1.124
    return math.exp(-a * t - b / math.log(c) * c ** x * (c ** t - 1))


def estate(folder):
    insured = collections.Counter()
    with open(Path(folder) / "members.csv") as rows:
        for row in csv.DictReader(rows):
            insured[int(row["x"]), int(row["n"])] += float(row["sum_insured"])

    def staying(x, n, t):
        return survival(x, t) if t < n else 0

    def liability(t):
        return sum(s * staying(x, n, t) * 1.02 ** (t - n) for (x, n), s in insured.items())

    assets, growth = 1.1 * liability(0), 1
    for t in range(1, 41):
        growth *= 1 + min(max(0.2 * (assets / (growth * liability(t - 1)) - 1.05), 0), 0.06)
        paid = sum(s * (staying(x, n, t - 1) - staying(x, n, t)) for (x, n), s in insured.items())
        assets = 1.04 * assets - growth * paid
    return assets


if __name__ == "__main__":
    print("estate", estate(sys.argv[1]))
