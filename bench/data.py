"""Makes the benchmark's data, the same each time. Every rate in it is made up."""
import random
import shutil


def write(path, header, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "w") as out:
        out.write(header + "\n")
        out.writelines(",".join(map(str, row)) + "\n" for row in rows)


def term(folder, count, cohorts=0):
    """Policies with about 100 months each to run, in so many cohorts if there are any."""
    draw = random.Random(1)

    def policy(number):
        years = draw.choice((10, 15, 20))
        return (number, draw.randint(20, 59), draw.choice("MF"), years, draw.randint(1, 100),
                draw.randint(10_000, 1_000_000), draw.randint(-36, 12 * years),
                *([2000 + draw.randrange(cohorts)] if cohorts else []))

    write(folder / "model_points.csv",
          "policy_id,age_at_entry,sex,policy_term,policy_count,sum_assured,duration_mth" + (",cohort" if cohorts else ""),
          map(policy, range(1, count + 1)))
    write(folder / "mortality.csv", "age," + ",".join(f"year_{k}" for k in range(6)),
          ([x] + [min(1, (2e-4 + 1e-5 * 1.1 ** x) * 1.1 ** (k - 5)) for k in range(6)] for x in range(18, 121)))
    write(folder / "discount_rates.csv", "year,spot_rate", ((y, 0.03 * y / (y + 5)) for y in range(151)))
    write(folder / "premium_rates.csv", "age_at_entry,policy_term,premium_rate",
          ((x, n, 3e-5 + 1.2e-6 * 1.1 ** (x + n / 2)) for x in range(20, 60) for n in (10, 15, 20)))


def members(folder, count):
    """With-profits endowments, of which the longest outlast a fund's 40 years."""
    draw = random.Random(3)
    write(folder / "members.csv", "policy_id,x,n,sum_insured",
          ((number, draw.randint(20, 55), draw.randint(10, 45), 1000 * draw.randint(10, 500))
           for number in range(1, count + 1)))


def universal_life(folder, tables, count):
    """The product's own tables, and policies of every kind that it knows."""
    shutil.copytree(tables, folder, dirs_exist_ok=True)
    draw = random.Random(2)

    def policy(number):
        face = 1000 * draw.randint(50, 2000)
        kind = draw.choice(("LEVEL", "LEVEL", "LEVEL", "TEN_PAY", "SINGLE"))
        premium = face * draw.uniform(1, 2) * {"LEVEL": 0.025, "TEN_PAY": 0.05, "SINGLE": 0.35}[kind]
        months = draw.choice((0, draw.randint(1, 240)))
        held = round(face * months / 600 * draw.random(), 2)
        return (number, draw.randint(50, 75), draw.choice("MF"), "Standard", face, draw.choice((100, 121)), kind,
                round(premium, 2), "A" if kind == "SINGLE" else draw.choice("ASQM"), draw.choice((0.1, 0.25)),
                draw.choice(("", "", 0.9)), draw.choice(("", "", 4)), months, held, round(1.5 * held, 2),
                draw.choice((0, 0, round(held / 5, 2))), held, draw.choice((0, 0, 0, 100)), draw.randint(1, 20),
                draw.choice(("", "Short")), draw.choice(("true", "false")))

    header = (tables / "model_points.csv").read_text().splitlines()[0]
    write(folder / "model_points.csv", header, map(policy, range(1, count + 1)))


def long_product(path, lines):
    """A product of so many lines, in which each formula uses the one before."""
    formulas = [f"  f{k}(t) = f{k - 1}(t) * (1 + {k % 7}% / 12) + (if t > {k % 9} then fee else 0)"
                for k in range(1, lines - 4)]
    head = ["product long {", "  input fee: money = 5", "  timeline t: months in 0..12", "  f0(t) = fee"]
    path.write_text("\n".join(head + formulas + ["}"]) + "\n")
