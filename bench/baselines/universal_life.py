"""The ul workload in numpy: a loop over months, vectors across policies.

    python3 universal_life.py DATA_FOLDER [REPEATS]
    python3 universal_life.py DATA_FOLDER solve
"""
import csv
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np

RESULTS = ["months_in_force", "premiums", "death_claims", "surrenders", "refunds",
           "withdrawals", "expenses", "net_cf", "pv_net_cf"]
LAST_AGE = 121
BATCH = 20  # repeats projected together, to give numpy long vectors


def monthly(rate):
    return (1 + rate) ** (1 / 12) - 1


def plus(z):
    return np.maximum(z, 0.0)


def read_data(folder):
    """The model points as one array per field, and the tables as arrays indexed by their keys."""
    def rows(name):
        with open(Path(folder) / name, newline="") as f:
            return list(csv.DictReader(f))

    def table(source, key, value, absent=np.nan):
        result = np.full(LAST_AGE + 1, absent)
        for r in source:
            result[int(r[key])] = float(r[value])
        return result

    coi, lapse, refund = rows("coi_rates.csv"), rows("lapse_rates.csv"), rows("refund.csv")
    groups = sorted({(r["sex"], r["rate_class"]) for r in coi})
    tables = SimpleNamespace(
        coi=np.array([table([r for r in coi if (r["sex"], r["rate_class"]) == g], "age", "rate")
                      for g in groups]),
        corridor=table(rows("corridor.csv"), "age", "factor"),
        mortality=table(rows("mortality.csv"), "age", "rate"),
        lapse=table(lapse, "policy_year", "rate", float(lapse[-1]["rate"])),
        refund_ratio=table(refund, "anniversary", "refund_ratio", 0.0),
        take_up=table(refund, "anniversary", "take_up", 0.0))

    classes = {r["rate_class"]: float(r["factor"]) for r in rows("class_factors.csv")}
    scales = {r["scale"]: (float(r["per_1000"]), float(r["years"])) for r in rows("surrender_charges.csv")}
    scales[""] = (0.0, 1.0)
    points = []
    for r in rows("model_points.csv"):
        kind = r["premium_type"]
        p = {k: int(r[k]) for k in ("policy_id", "issue_age", "guarantee_age", "duration_mth")}
        p.update({k: float(r[k]) for k in (
            "face", "annual_premium", "premium_load", "account_start", "shadow_start", "loan_start",
            "premiums_start", "withdrawal", "policy_count")})
        p["per_year"] = {"A": 1, "S": 2, "Q": 4, "M": 12}[r["premium_mode"]]
        p["paying_months"] = {"SINGLE": 1, "TEN_PAY": 120, "LEVEL": 12 * LAST_AGE}[kind]
        p["share"] = float(r["paid_share"] or (0.98 if kind == "LEVEL" else 1))
        p["pattern_factor"] = {"SINGLE": 0.6, "TEN_PAY": 0.8, "LEVEL": 1.0}[kind]
        p["coi_group"] = groups.index((r["sex"], r["rate_class"]))
        p["coi_scale"] = 10.0 ** int(r["coi_decimals"]) if r["coi_decimals"] else np.nan
        p["class_factor"] = classes[r["rate_class"]]
        p["charge"], p["charge_years"] = scales[r["surrender_scale"]]
        p["refund_option"] = r["refund_option"] == "true"
        points.append(p)
    return SimpleNamespace(**{k: np.array([p[k] for p in points]) for k in points[0]}), tables


def select(points, which):
    return SimpleNamespace(**{k: v[which] for k, v in vars(points).items()})


def premium_due(p, d):
    return (d * p.per_year % 12 == 0) & (d < p.paying_months)


def coi_rate(p, tables, age, share):
    rate = share * (tables.coi[p.coi_group, age] / 12)
    return np.where(np.isnan(p.coi_scale), rate, np.rint(rate * p.coi_scale) / p.coi_scale)


def shadow_after_coi(G1, benefit, rate):
    return G1 - rate / 1000 * plus(benefit / (1 + monthly(0.055)) - plus(G1))


def project(p, tables, trace=None):
    """One row for each of RESULTS, one column for each model point. A list `trace` gets each month's figures."""
    results = np.zeros((len(RESULTS), len(p.face)))
    column = np.arange(len(p.face))
    sums = results.copy()
    A, G, B, K, L = p.account_start, p.shadow_start, p.loan_start, p.premiums_start, p.policy_count
    g = np.zeros(len(column))
    running = np.ones(len(column), bool)
    inflation = 1.025 ** np.arange(LAST_AGE + 1)
    improvement = 0.01 * np.clip((95 - np.arange(LAST_AGE + 1)) / 10, 0, 1)
    I = np.ones((12, len(column)))  # the improvement factor for each of the next twelve months

    t = 0
    while running.any():
        if t % 12 == 0:  # once a year, set aside the points that have ended
            results[:, column] = sums
            p, sums, I = select(p, running), sums[:, running].copy(), I[:, running].copy()
            A, G, B, K, L, g, column, running = (z[running] for z in (A, G, B, K, L, g, column, running))
        F = p.face
        d = p.duration_mth + t
        y = d // 12
        age = np.minimum(p.issue_age + y, LAST_AGE)

        P = premium_due(p, d) * (p.annual_premium / p.per_year * p.share)
        K = K + P
        W = p.withdrawal * (d >= 12)
        A1 = A + P * (1 - p.premium_load) - W - 25 * (W > 0) - (5.50 + 0.20 * F / 1000)
        G1 = G + 0.92 * P - W - 0.05 * F / 1000
        DB = np.maximum(F, tables.corridor[age] * plus(A1))
        A2 = A1 - coi_rate(p, tables, age, 0.65) / 1000 * plus(DB / (1 + monthly(0.02)) - plus(A1))
        G2 = shadow_after_coi(G1, DB, coi_rate(p, tables, age, 0.55))
        g = (g + 1) * ((A2 < 0) & (G2 - B <= 0))
        A = plus(A2) + (plus(A2) - B) * monthly(0.035) + B * monthly(0.03)
        G = G2 * (1 + monthly(0.055))
        B = B * (1 + monthly(0.05))

        SC = plus(p.charge * (1 - (d + 1) / (12 * p.charge_years))) * F / 1000
        SV = plus(plus(A - SC) - B)
        u = tables.take_up[y] * (p.refund_option & (d == 12 * y))
        RF = plus(np.minimum(tables.refund_ratio[y] * K, 0.4 * F) - B)

        factor = I[t % 12 if t < 252 else 0]
        yearly_q = np.fmin(1, tables.mortality[age] * p.class_factor * factor)
        if t < 240:
            factor *= 1 - improvement[age]
        q = 1 - (1 - yearly_q) ** (1 / 12)
        yearly_w = (tables.lapse[y + 1] * np.where(p.guarantee_age >= 121, 0.55, 1) * p.pattern_factor
                    * np.where(G - B <= 0, 2, np.where(A > 0, 1, 0.6)))
        w = 1 - (1 - np.clip(yearly_w, 0.003, 0.5)) ** (1 / 12)
        D, S, R = L * q, L * (1 - q) * w, L * (1 - q) * (1 - w) * u

        expenses = (300 * (d == 0) + 0.9 * P * (y == 0) + 75 / 12 * inflation[y]) * L + 300 * D
        outgo = [(DB - B) * D, SV * S, RF * R, W * L, expenses]
        net = P * L - sum(outgo)
        for total, amount in zip(sums, [running, P * L, *outgo, net, net * 1.04 ** (-t / 12)]):
            total += amount
        if trace is not None:
            trace.append((L, P, DB, A1 - A2, A, G, g, net))

        running = running & (g < 2) & (d + 1 < 12 * (LAST_AGE - p.issue_age))
        L = (L - D - S - R) * running
        t += 1
    results[:, column] = sums
    return results


def suffices(p, tables, premium):
    months = 12 * (p.guarantee_age - p.issue_age) - p.duration_mth
    G, B, ok = p.shadow_start, p.loan_start, np.ones(len(premium), bool)
    for t in range(months.max()):
        d = p.duration_mth + t
        age = np.minimum(p.issue_age + d // 12, LAST_AGE)
        G1 = G + 0.92 * premium_due(p, d) * (premium / p.per_year) - 0.05 * p.face / 1000
        G = shadow_after_coi(G1, p.face, coi_rate(p, tables, age, 0.55)) * (1 + monthly(0.055))
        B = B * (1 + monthly(0.05))
        ok &= (G - B > 0) | (t >= months)
    return ok


def no_lapse_premium(p, tables):
    lo, hi = np.zeros(len(p.face)), np.maximum(p.annual_premium, 1.0)
    for _ in range(40):
        ok = suffices(p, tables, hi)
        if ok.all():
            break
        hi = np.where(ok, hi, 2 * hi)
    else:
        raise ValueError("no premium keeps the guarantee in force")
    while (wide := hi - lo > 0.01).any():
        middle = (lo + hi) / 2
        ok = suffices(p, tables, middle)
        lo, hi = np.where(wide & ~ok, middle, lo), np.where(wide & ok, middle, hi)
    return hi


def main():
    job = sys.argv[2] if len(sys.argv) > 2 else "1"
    if len(sys.argv) < 2 or not (job == "solve" or job.isdigit() and int(job) > 0):
        sys.exit("usage: universal_life.py DATA_FOLDER [REPEATS | solve]")
    points, tables = read_data(sys.argv[1])

    start = time.perf_counter()
    if job == "solve":
        new = select(points, (points.policy_id <= 100) & (points.duration_mth == 0))
        lines = zip(new.policy_id, no_lapse_premium(new, tables))
    else:
        repeats, every, totals = int(job), np.arange(len(points.face)), 0
        for done in range(0, repeats, BATCH):
            batch = select(points, np.tile(every, min(BATCH, repeats - done)))
            totals = totals + project(batch, tables).sum(axis=1)
        print("policies", repeats * len(every))
        lines = zip(RESULTS, totals / repeats)
    seconds = time.perf_counter() - start

    for name, value in lines:
        print(f"{name} {value:.7f}")
    print(f"seconds {seconds:.6f}")


if __name__ == "__main__":
    main()
