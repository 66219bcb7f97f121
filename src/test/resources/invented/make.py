"""Writes the invented twins of the third-party test data, with their expected results.

    python3 src/test/resources/invented/make.py

It needs numpy, and does not run Vitae. The workloads are valued by bench/baselines, and the tables
by direct summation. What it writes is committed, so the tests need no Python.
"""
import random
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
BENCH = HERE.parents[3] / "bench"
sys.dont_write_bytecode = True
sys.path += [str(BENCH), str(BENCH / "baselines")]

import term
import universal_life as ul
from data import write

draw = random.Random(14)


def q(age):
    return min(1.0, round(0.0004 + 0.00002 * 1.098 ** age, 6))


def term_workload(folder):
    terms = (5, 10, 20)
    durations = [0, -7, 1, 11, 12, 59] + [draw.randint(-30, 59) for _ in range(14)]
    write(folder / "model_points.csv",
          "policy_id,age_at_entry,sex,policy_term,policy_count,sum_assured,duration_mth",
          ((k + 1, draw.randint(25, 50), "MF"[k % 2], terms[k % 3], draw.randint(1, 90),
            draw.randint(20_000, 900_000), months) for k, months in enumerate(durations)))
    write(folder / "mortality.csv", "age," + ",".join(f"year_{k}" for k in range(6)),
          ([x] + [round(q(x) * (0.5 + k / 10), 7) for k in range(6)] for x in range(20, 81)))
    write(folder / "discount_rates.csv", "year,spot_rate", ((y, round(0.04 * y / (y + 4), 5)) for y in range(31)))
    write(folder / "premium_rates.csv", "age_at_entry,policy_term,premium_rate",
          ((x, n, round(q(x + n / 2) / 7, 10)) for x in range(25, 51) for n in terms))

    points, *tables = term.read_data(folder)
    results = term.project(points, *term.prepare_tables(*tables))
    write(folder / "expected.csv", "policy_id," + ",".join(term.RESULTS),
          ([k + 1, *row] for k, row in enumerate(results.T)))
    write(folder / "expected_totals.csv", ",".join(term.RESULTS), [results.sum(axis=1)])


def universal_life_policy(k):
    """Each kind of premium, new and in force, both well funded and left to lapse."""
    face = 1000 * draw.randint(60, 900)
    kind = ("LEVEL", "TEN_PAY", "SINGLE")[k % 3]
    funding = (1.4, 0.35, 1, 2.2, 0.7)[k % 5]
    months = 0 if k % 2 == 0 else draw.randint(1, 280)
    held = round(face * months / 700 * funding, 2)
    return (k + 1, draw.randint(52, 72), draw.choice("MF"), draw.choice(("Select", "Smoker")), face,
            draw.choice((95, 121)), kind, round(face * funding * (0.025, 0.05, 0.35)[k % 3], 2),
            "A" if kind == "SINGLE" else "ASQM"[k % 4], draw.choice((0.12, 0.3)), draw.choice(("", "", 0.85)),
            draw.choice(("", 5)), months, held, round(1.3 * held, 2), round(held / 6, 2) if k % 4 == 3 else 0,
            held, 120 if k % 7 == 3 else 0, draw.randint(1, 30), draw.choice(("", "Long")),
            draw.choice(("true", "false")))


def universal_life_workload(folder):
    ages, classes = range(50, 122), {"Select": 0.83, "Smoker": 1.57}
    # Long decimals keep the monthly rates clear of ties, which numpy rounds to even and Vitae away from zero.
    write(folder / "coi_rates.csv", "sex,rate_class,age,rate",
          ((sex, name, x, round(min(900, 1100.37 * factor * q(x - back)), 8))
           for sex, back in (("M", 0), ("F", 4)) for name, factor in classes.items() for x in ages))
    write(folder / "class_factors.csv", "rate_class,factor", classes.items())
    write(folder / "corridor.csv", "age,factor", ((x, round(max(1, 2.9 - x / 50), 2)) for x in ages))
    write(folder / "mortality.csv", "age,rate", ((x, min(0.6, q(x))) for x in ages))
    write(folder / "lapse_rates.csv", "policy_year,rate", enumerate((0.07, 0.045, 0.02, 0.008), 1))
    write(folder / "refund.csv", "anniversary,refund_ratio,take_up", ((20, 0.45, 0.06), (25, 0.9, 0.11)))
    write(folder / "surrender_charges.csv", "scale,per_1000,years", [("Long", 21, 14)])
    write(folder / "model_points.csv",
          "policy_id,issue_age,sex,rate_class,face,guarantee_age,premium_type,annual_premium,premium_mode,"
          "premium_load,paid_share,coi_decimals,duration_mth,account_start,shadow_start,loan_start,"
          "premiums_start,withdrawal,policy_count,surrender_scale,refund_option",
          map(universal_life_policy, range(30)))

    points, tables = ul.read_data(folder)
    write(folder / "expected.csv", "policy_id," + ",".join(ul.RESULTS),
          ([k + 1, *row] for k, row in enumerate(ul.project(points, tables).T)))
    new = ul.select(points, (points.duration_mth == 0) & (points.policy_id <= 12))
    write(folder / "expected_solve.csv", "policy_id,no_lapse_premium",
          zip(new.policy_id, ul.no_lapse_premium(new, tables)))
    rows = []
    for policy in (1, 4):
        months = []
        ul.project(ul.select(points, points.policy_id == policy), tables, months)
        rows += [[policy, t] + [f"{z[0]:.13g}" for z in month] for t, month in enumerate(months)]
    write(folder / "expected_trace.csv",
          "policy_id,t,in_force,premium,death_benefit,coi,account,shadow,grace,net_cf", rows)


def by_age(rate, ages, description="By age", axes=("Age",)):
    """One table of an SOA file. Its cells map a tuple of keys to a value, or to None if empty."""
    return description, axes, {(x,): rate(x) for x in ages}


def grid(rate, outer, inner, description="Select", axes=("Age", "Duration")):
    return description, axes, {(a, b): rate(a, b) for a in outer for b in inner}


def xtbml(content, parts, key="{}", number=str, line_end="\n"):
    def values(cells):
        return "".join(f'<Y t="{key.format(keys[-1])}">{"" if v is None else number(v)}</Y>' for keys, v in cells)

    lines = ['<?xml version="1.0" encoding="utf-8"?>', "<XTbML><ContentClassification>",
             f"<ContentType>{content}</ContentType><TableName>Invented – for tests</TableName>",
             "</ContentClassification>"]
    for description, axes, cells in parts:
        lines.append(f"<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>{description}"
                     "</TableDescription>")
        # The declared range is wrong on purpose: the keys are to be trusted.
        lines += [f"<AxisDef><AxisName>{axis}</AxisName><MinScaleValue>7</MinScaleValue>"
                  "<MaxScaleValue>9</MaxScaleValue></AxisDef>" for axis in axes]
        lines.append("</MetaData><Values>")
        if len(next(iter(cells))) == 1:
            lines.append(f"<Axis>{values(cells.items())}</Axis>")
        else:
            lines += [f'<Axis t="{a}"><Axis>{values(c for c in cells.items() if c[0][0] == a)}</Axis></Axis>'
                      for a in sorted({keys[0] for keys in cells})]
        lines.append("</Values></Table>")
    return line_end.join(lines + ["</XTbML>", ""]).encode("utf-8-sig" if line_end else "utf-8")


def csv_export(content, parts):
    lines = ['Table Name:,"Invented – for tests, as exported",,', f"Content Type:,{content},,"]
    for number, (description, axes, cells) in enumerate(parts, 1):
        columns = sorted({keys[1:] for keys in cells})
        lines += ["", f"Table # ,{number},,", f"Table Description:,{description},,", "Scaling Factor:,0,,",
                  '"Row, Column (if applicable)->AxisName:",' + ",".join(axes), "",
                  "Row\\Column," + ",".join(str(c[0]) if c else "1" for c in columns)]
        for a in sorted({keys[0] for keys in cells}):
            row = ["" if cells[(a, *c)] is None else f"{cells[(a, *c)]:.6E}" for c in columns]
            lines.append(",".join([str(a)] + row + [""] * (3 - len(row))))
    return "\r\n".join(lines + [""]).encode("cp1252")


def select(x, s):
    """The rate s years after selection at x."""
    return round(q(x + s) * (0.6 + 0.1 * s), 6)


def scale(x, year=2016):
    return round(0.02 - x / 6000 + (year - 2016) / 1000, 5)


def soa_tables(folder):
    deaths, ages, issues = "Insured Lives Mortality", range(30, 121), range(38, 48)
    ultimate = by_age(q, ages, "Ultimate")
    from_one = [grid(lambda x, d: None if (x, d) == (38, 1) else select(x, d - 1), issues, (1, 2, 3)), ultimate]
    files = {
        "aggregate.xml": (deaths, [by_age(q, ages)], dict(line_end="")),
        "padded.xml": (deaths, [by_age(q, range(30, 61))], dict(key=" {}  ", number=lambda v: f" {v:.6f}".replace("0.", "."))),
        "select.xml": (deaths, from_one, {}),
        "select.csv": (deaths, from_one, {}),
        "select_from_zero.xml": (deaths, [grid(select, issues, (0, 1, 2)), ultimate], {}),
        "split_select.xml": (deaths, [grid(lambda x, d: select(x, d - 1), xs, (1, 2))
                                      for xs in (issues[:5], issues[5:])] + [ultimate], {}),
        "attained_age.xml": (deaths, [grid(lambda y, d: select(y - d + 1, d - 1), issues, (1, 2),
                                           "Maximum Select Age: 90"),
                                      by_age(q, ages, "Ultimate", ("Age", "Duration"))], {}),
        "lives.xml": (deaths, [by_age(lambda x: 1000 * (100 - x), range(90, 100))], {}),
        "scale_by_age.xml": ("Projection Scale", [by_age(scale, range(30, 101))], {}),
        "scale_by_year.xml": ("Projection Scale", [grid(scale, range(30, 101), range(2005, 2018), "Scale",
                                                        ("Age", "Year"))], dict(number="{:.5E}".format)),
        "lapses.xml": ("Termination Voluntary", [by_age(lambda d: round(0.2 / d, 4), range(1, 9), axes=("Duration",))], {}),
        "disability.xml": ("Claim Termination", [grid(lambda m, x: round(3 / (m + x), 4), (1, 2, 3), (27, 32, 37),
                                                      "Recoveries", ("Month", "Age"))], {}),
        "abridged.xml": ("Population Mortality", [by_age(q, (0, 1)), by_age(q, range(5, 90, 5))], {}),
    }
    folder.mkdir(exist_ok=True)
    spots = []
    for name, (content, parts, style) in files.items():
        form = csv_export if name.endswith(".csv") else xtbml
        (folder / name).write_bytes(form(content, parts, **style))
        for number, (_, _, cells) in enumerate(parts, 1):
            keys = list(cells)
            spots += [(name, number, ";".join(map(str, k)), "" if cells[k] is None else cells[k])
                      for k in (keys[0], keys[len(keys) // 3], keys[-1])]
    write(folder / "expected.csv", "file,sub_table,keys,value", spots)


def annuity_due(rate, x, interest):
    value, alive = 0, 1
    for age in range(x, 121):
        value += alive / (1 + interest) ** (age - x)
        alive *= 1 - rate(age)
    return value


def improved(fall):
    """The rates of those born in 1960, from a table of 2012. A rate of 1 stays 1."""
    def rate(x):
        result = q(x)
        for year in range(2013, 1960 + x + 1):
            result *= 1 - fall(min(x, 100), min(year, 2017))
        for year in range(1960 + x + 1, 2013):
            result /= 1 - fall(x, year)
        return 1 if q(x) == 1 else result
    return rate


def programs():
    head = "# Written by make.py, which works out the figures.\n"
    selected = annuity_due(lambda y: select(40, y - 40) if y < 42 else q(y), 40, 0.04)
    (HERE / "tables.vitae").write_text(head + f"""mortality aggregate from "aggregate.xml"
mortality preferred from "select.xml"
mortality from_zero from "select_from_zero.xml"
mortality exported from "select.csv"
mortality attained from "attained_age.xml" select by attained_age
basis uk {{ mortality = attained; interest = 4% }}

test "rates and values" {{
  expect aggregate.q(35) ~= {q(35)} within 1e-15
  expect preferred.q([45]+2) ~= {select(45, 2)} within 1e-15
  expect preferred.q([45]+3) ~= {q(48)} within 1e-15
  expect from_zero.q([40]) ~= {select(40, 0)} within 1e-15
  expect attained.q([40]+1) ~= {select(40, 1)} within 1e-15
  expect uk.ä([40]) ~= {selected} within 1e-12
  expect exported.e([45]) == preferred.e([45])
}}
""", encoding="utf-8")
    text = head + 'mortality base from "aggregate.xml"\n'
    for name, keys, fall in (("age", "age", lambda x, _: scale(x)), ("year", "age, year", scale)):
        rate = improved(fall)
        text += f"""
table scale_by_{name}({keys}) from "scale_by_{name}.xml" extend
basis by_{name} {{ mortality = improved(base, scale_by_{name}, base_year = 2012, born = 1960); interest = 4% }}

test "a scale by {name}" {{
  expect by_{name}.q(45) ~= {rate(45)} within 1e-15
  expect by_{name}.q(90) ~= {rate(90)} within 1e-14
  expect by_{name}.ä(45) ~= {annuity_due(rate, 45, 0.04)} within 1e-12
}}
"""
    (HERE / "improvement.vitae").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    term_workload(HERE / "bench/term")
    universal_life_workload(HERE / "bench/ul")
    soa_tables(HERE / "tables")
    programs()
