"""How loading and engineering grow with a line's length, and how soon bad files are refused.

Run it with `python benchmarks/loading.py`. Times are CPU times.
"""

import tempfile
import time
from itertools import product
from pathlib import Path
from random import Random

from etcsim.errors import InputError
from etcsim.importing.conversion import import_scenario
from etcsim.railway.loading import load_plan
from etcsim.scenario.loading import load_scenario

SMALL = """\
tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    stops: [{id: A, at_m: 400}, {id: B, at_m: 5500}]
    signals: {every_m: 1500}
rolling_stock:
  emu: {length_m: 150, mass_t: 280, max_speed_kmh: 160,
        traction: {max_force_kn: 250, max_power_kw: 4000}, brakes: {model: lambda, percent: 150}}
trains:
  - {id: T, stock: emu, stops: [A, B]}
"""


def table(kilometres):
    """A gradient every 100 m, a speed every 2 km and a stop every 10 km."""
    random = Random(1)
    rows = ["position_m,speed_kmh,gradient_permille,stop"]
    for at_m in range(0, 1000 * kilometres + 1, 100):
        speed = "" if at_m % 2000 else random.choice([100, 140, 160])
        stop = "" if at_m % 10_000 else f"H{at_m}"
        rows.append(f"{at_m},{speed},{random.uniform(-10, 10):.1f},{stop}")
    return "\n".join(rows)


def railml(kilometres):
    """The same, with a signalled passing loop at each stop."""
    random, end_m = Random(1), 1000 * kilometres
    main, loops = [], []
    for at_m in range(0, end_m, 100):
        main.append(f'<gradientChange pos="{at_m}" slope="{random.uniform(-10, 10):.1f}"/>')
        if at_m % 2000 == 0:
            main.append(f'<speedChange pos="{at_m}" vMax="{random.choice([100, 140, 160])}"/>')
            main.append(f'<signal id="S{at_m}" pos="{at_m}" type="main" dir="both"/>')
        if at_m % 10_000 == 4500:
            main.append(f'<crossSection id="H{at_m}" pos="{at_m + 400}"/>')
            ends = []
            for tag, pos, way in (("trackBegin", 0, "outgoing"), ("trackEnd", 800, "incoming")):
                n = at_m + pos
                main.append(
                    f'<switch id="W{n}" pos="{n}">'
                    f'<connection id="a{n}" ref="b{n}" orientation="{way}"/></switch>'
                )
                ends.append(f'<{tag} pos="{pos}"><connection id="b{n}" ref="a{n}"/></{tag}>')
            loops.append(f'<track id="L{at_m}">{"".join(ends)}</track>')
    return (
        f'<railml><tracks><track id="main"><trackTopology><trackBegin/><trackEnd pos="{end_m}"/>'
        f"{''.join(main)}</trackTopology></track>{''.join(loops)}</tracks></railml>"
    )


def bad_files():
    train = "  - {{id: T{}, stock: emu, stops: [A, B]}}\n"
    signal = "\n      - {{id: S{}, at_m: 100}}"
    aliases = [f"a{n}: &a{n} [{f'*a{n - 1}, ' * 10}]" for n in range(1, 12)]
    return {
        "NaN": SMALL.replace("6000", ".nan"),
        "duration": f"{SMALL}max_duration_s: 1e12",
        "file size": "#" * (65 << 20),
        "nesting": "tracks: " + "[" * 1_000_000,
        "aliases": "\n".join(["a0: &a0 [x, x]", *aliases]),
        "trains by repeat": SMALL.replace("stock: emu", "repeat: {count: 1e9, every_s: 1}"),
        "trains listed": SMALL + "".join(map(train.format, range(500_000))),
        "signals by spacing": SMALL.replace("6000", "2e7").replace("1500", "50"),
        "signals listed": SMALL.replace(
            " {every_m: 1500}", "".join(map(signal.format, range(500_000)))
        ),
    }


def unheard(warning):
    pass


def timed(work, path, **options):
    began_s = time.process_time()
    try:
        result = work(path, warn=unheard, **options)
    except InputError as error:
        result = error
    return result, time.process_time() - began_s


def main(folder):
    source, scenario = folder / "source", folder / "line.yaml"
    scenario.write_text(SMALL)
    load_plan(scenario)  # So that no figure includes the importing of modules.
    print("source     km  file MB  signals  import s  load s  load and engineer s")
    for make, kilometres in product((table, railml), (1000, 10_000)):
        source.write_text(make(kilometres))
        imported, import_s = timed(import_scenario, source, level=1)
        scenario.write_text(imported.text, encoding="utf-8")
        load_s = timed(load_scenario, scenario)[1]
        plan, plan_s = timed(load_plan, scenario)
        print(
            f"{make.__name__:6} {kilometres:6} {scenario.stat().st_size / 1e6:8.1f} "
            f"{len(plan.signals):8} {import_s:9.2f} {load_s:7.2f} {plan_s:20.2f}"
        )
        del plan
    print("\nrefused for          after s")
    for name, text in bad_files().items():
        scenario.write_text(text)
        error, refusal_s = timed(load_plan, scenario)
        assert isinstance(error, InputError), name
        print(f"{name:20} {refusal_s:7.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
