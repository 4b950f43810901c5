"""Writes the registry's tables from an installation of PROJ. It needs NumPy.

    LD_LIBRARY_PATH=PREFIX/lib python3 src/registry/extract.py PREFIX

PREFIX holds lib/libproj.so and share/proj/proj.db. Registry.java describes the tables.
"""

import ctypes
import math
import os
import re
import sqlite3
import sys
from pathlib import Path

import numpy as np

TABLES = Path(__file__).parent.parent / "main/resources/org/cubetiler/input/crs/registry"
AUTHORITIES = ("EPSG", "ESRI", "IAU_2015")
WGS84 = (6378137.0, 6378137.0 * (1 - 1 / 298.257223563))
GEODETIC_CRS = 9
SECOND = math.radians(1 / 3600)

# The datum's row gives these, so a system's row leaves them out.
OF_THE_DATUM = re.compile(r"\+(datum|ellps|a|b|rf|f|R|pm|towgs84|nadgrids|no_defs|wktext|type|vunits|vto_meter)(=|$)")

prefix = Path(sys.argv[1])
# Another installation's grids would hide the shifts that need none.
os.environ["PROJ_DATA"] = str(prefix / "share/proj")
database = sqlite3.connect(prefix / "share/proj/proj.db")
library = ctypes.CDLL(str(prefix / "lib/libproj.so"))


class Point(ctypes.Structure):
    _fields_ = [(name, ctypes.c_double) for name in "xyzt"]


def call(name, result, *arguments):
    """Calls PROJ's function of that name. An object of PROJ's is a c_void_p."""
    function = getattr(library, "proj_" + name)
    function.restype = result
    value = function(*[each.encode() if isinstance(each, str) else each for each in arguments])
    if result is ctypes.c_void_p:
        return value and ctypes.c_void_p(value)
    return value.decode() if isinstance(value, bytes) else value


def make(name, *arguments):
    return call(name, ctypes.c_void_p, context, *arguments)


def outputs(name, subject, *slots):
    """Calls a function that answers through pointers. A slot is a type, or an argument as it is."""
    values = [slot() if isinstance(slot, type) else slot for slot in slots]
    call(name, ctypes.c_int, context, subject, *[ctypes.byref(v) if isinstance(s, type) else v for s, v in zip(slots, values)])
    found = [v.value for s, v in zip(slots, values) if isinstance(s, type)]
    return [each.decode() if isinstance(each, bytes) else each for each in found]


def number(value):
    return f"{value + 0.0:.15g}"


def proj_string(subject):
    return call("as_proj_string", ctypes.c_char_p, context, subject, 0, None) or ""


def axes_of(system):
    """Each axis's direction, and the size of its unit in metres or radians."""
    axes = make("crs_get_coordinate_system", system)
    count = call("cs_get_axis_count", ctypes.c_int, context, axes)
    return [outputs("cs_get_axis_info", axes, i, None, None, ctypes.c_char_p, ctypes.c_double, None, None, None) for i in range(count)]


def figure_of(system):
    """The radii, the inverse flattening where that defines the figure, and the prime meridian in degrees."""
    a, b, computed, inverse = outputs(
        "ellipsoid_get_parameters", make("get_ellipsoid", system), ctypes.c_double, ctypes.c_double, ctypes.c_int, ctypes.c_double)
    value, unit = outputs("prime_meridian_get_parameters", make("get_prime_meridian", system), ctypes.c_double, ctypes.c_double, None)
    return a, b, inverse if computed else 0, math.degrees(value * unit)


def datum_of(system):
    datum = make("crs_get_datum", system) or make("crs_get_datum_ensemble", system)
    authority = call("get_id_auth_name", ctypes.c_char_p, datum, 0)
    return authority and authority + ":" + call("get_id_code", ctypes.c_char_p, datum, 0)


def cartesian(radii, lon, lat):
    a, b = radii
    normal = a * a / np.hypot(a * np.cos(lat), b * np.sin(lat))
    return np.stack([normal * np.cos(lat) * np.cos(lon), normal * np.cos(lat) * np.sin(lon), normal * (b / a) ** 2 * np.sin(lat)], -1)


def stated_shift(pipeline):
    """The sum of a pipeline's Helmert steps, with rotations of the position vector."""
    seven = np.zeros(7)
    for step in pipeline.split("+step"):
        if "+proj=helmert" in step:
            given = dict(re.findall(r"\+(\w+)=(\S+)", step))
            own = np.array([float(given.get(key, 0)) for key in "x y z rx ry rz s".split()])
            own[3:6] *= -1 if given.get("convention") == "coordinate_frame" else 1
            seven += -own if "+inv" in step else own
    return seven


def helmert_of(operation, system, box):
    """Seven parameters that do what an operation does in its area, whether they are fitted, and their largest error in metres."""
    west, south, east, north = box
    lon, lat = [each.ravel() for each in np.meshgrid(np.linspace(west, east + 360 * (east < west), 5), np.linspace(south, north, 5).clip(-89, 89))]
    own = [call("trans", Point, operation, -1, Point(y, x, 0, math.inf)) for x, y in zip(lon, lat)]
    (first, unit), *_ = axes_of(system)
    angles = np.array([(p.y, p.x) if first == "north" else (p.x, p.y) for p in own]) * unit
    if not np.isfinite(angles).all():
        return None, False, math.inf
    a, b, _, meridian = figure_of(system)
    lon, lat = np.radians(lon), np.radians(lat)
    start = cartesian((a, b), angles[:, 0] + math.radians(meridian), angles[:, 1])
    # Only the moves to the east and to the north count, as heights are not shifted.
    level = np.stack([np.stack([-np.sin(lon), np.cos(lon), 0 * lon], -1),
                      np.stack([-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)], -1)], 1)
    moves = [np.broadcast_to(axis, start.shape) for axis in np.eye(3)] + [np.cross(axis, start) * SECOND for axis in np.eye(3)] + [start * 1e-6]
    matrix = (level @ np.stack(moves, -1)).reshape(-1, 7)
    wanted = (level @ (cartesian(WGS84, lon, lat) - start)[..., None]).ravel()
    seven = stated_shift(proj_string(operation))
    fitted = np.abs(matrix @ seven - wanted).max() > 0.25
    if fitted:
        seven = np.round(seven + np.linalg.lstsq(matrix, wanted - matrix @ seven, rcond=1e-4)[0], 5)
    return seven, fitted, np.abs(matrix @ seven - wanted).max()


def shifts_of(system):
    """The shifts to WGS 84 that need no grid, in the order in which PROJ tries them."""
    search = make("create_operation_factory_context", None)
    call("operation_factory_context_set_spatial_criterion", None, context, search, 1)
    call("operation_factory_context_set_grid_availability_use", None, context, search, 1)
    found = make("create_operations", system, make("create", "EPSG:4326"), search)
    for i in range(call("list_get_count", ctypes.c_int, found)):
        operation = make("list_get", found, i)
        if (call("coordoperation_has_ballpark_transformation", ctypes.c_int, context, operation)
                or call("coordoperation_get_grid_used_count", ctypes.c_int, context, operation)
                or not call("coordoperation_is_instantiable", ctypes.c_int, context, operation)):
            continue
        *box, area = outputs("get_area_of_use", operation, *[ctypes.c_double] * 4, ctypes.c_char_p)
        seven, fitted, error = helmert_of(operation, system, box)
        accuracy = call("coordoperation_get_accuracy", ctypes.c_double, context, operation)
        if error < 10:
            name = re.sub(r" \+ axis order change \(\w+\)|axis order change \(\w+\) \+ ", "", call("get_name", ctypes.c_char_p, operation))
            yield ["fitted to " * int(fitted) + name,
                   number(accuracy if accuracy < 0 else accuracy + round(error)),
                   ",".join(map(number, box)),
                   "offshore" if "- offshore" in (area or "") else "",
                   ",".join(number(round(value, 9)) for value in seven)]


def plain(name):
    return re.sub("[^a-z0-9]", "", re.sub("^(D|GCS)_", "", name).lower())


def names_of(table, authority, code):
    rows = database.execute(f"select name from {table} where auth_name = ? and code = ?", (authority, code)).fetchall()
    return [plain(name) for name, in rows + database.execute(
        "select alt_name from alias_name where table_name = ? and auth_name = ? and code = ?", (table, authority, code)).fetchall()]


def horizontal_row(system):
    """A system's kind, datum and parameters; None if PROJ has no formula for it."""
    # PROJ's string leaves out a planet's west longitudes, and its planetocentric latitudes.
    centric = call("get_type", ctypes.c_int, system) == GEODETIC_CRS
    words = ("+proj=longlat +geoc" if centric else proj_string(system)).split()
    if not words:
        return None
    axes = axes_of(system)
    a, b, _, meridian = figure_of(system)
    given = dict(word[1:].partition("=")[::2] for word in words)
    sphere = given.get("R") or ((given.get("f") == "0" or given.get("a", "?") == given.get("b")) and number(a))
    kept = [word for word in words if not OF_THE_DATUM.match(word) and not (a == b and word in ("+R_A", "+R_C"))]
    if "axis" not in given and "west" in dict(axes):
        kept.append("+axis=wnu")
    degrees = math.degrees(axes[0][1])
    if given["proj"] == "longlat" and abs(degrees - 1) > 1e-6:
        kept.append("+to_degree=" + number(round(degrees, 12)))
    # Web Mercator and its like are computed on a sphere in place of their datum's figure.
    if sphere and a != b:
        return "2d", "", " ".join(kept + ["+R=" + sphere] + ["+pm=" + number(meridian)] * (meridian != 0))
    return f"{len(axes)}d", datum_of(system), " ".join(kept)


def vertical_row(system):
    (direction, metres), = axes_of(system)
    datum = call("get_name", ctypes.c_char_p, make("crs_get_datum", system) or make("crs_get_datum_ensemble", system))
    # ESRI counts heights from an ellipsoid by naming a geodetic datum.
    kind = "ellipsoidal" if datum.startswith("D_") else "vertical"
    return kind, "", f"+to_meter={number(metres)} +positive={direction}"


def write(name, rows):
    (TABLES / name).write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")


def main():
    datums = {}
    shifts = []
    for authority in AUTHORITIES:
        rows = []
        # A datum takes its shifts from the first of its current geographic systems.
        for table, code, name, kind in database.execute(
                "select table_name, code, name, type from crs_view where auth_name = ? and type not in ('geocentric', 'engineering')"
                " order by type != 'geographic 2D', deprecated, cast(code as integer)", (authority,)).fetchall():
            system = make("create", f"{authority}:{code}")
            if kind == "compound":
                parts = database.execute("select horiz_crs_code, vertical_crs_code from compound_crs where auth_name = ? and code = ?", (authority, code))
                row = "compound", "", "%s+%s" % parts.fetchone()
            else:
                row = system and (vertical_row if kind == "vertical" else horizontal_row)(system)
            if not row or row[1] is None:
                continue
            rows.append([str(code), name, *row])
            datum = row[1]
            if datum and datum not in datums:
                a, b, inverse, meridian = figure_of(system)
                figure = f"+a={number(a)} " + (f"+rf={number(inverse)}" if inverse else f"+b={number(b)}") + f" +pm={number(round(meridian, 12))}"
                on_earth = abs(a / WGS84[0] - 1) < 0.006
                names = names_of("geodetic_datum", *datum.split(":")) + names_of(table, authority, code) if on_earth else []
                datums[datum] = [datum, figure, " ".join(dict.fromkeys(names))]
                if on_earth and kind == "geographic 2D" and datum != "EPSG:6326":
                    shifts += [[datum, *shift] for shift in shifts_of(system)]
        write(authority.lower() + ".tsv", sorted(rows, key=lambda row: int(re.sub(r"\D", "", row[0]))))
    write("datums.tsv", datums.values())
    write("shifts.tsv", shifts)
    write("versions.tsv", database.execute("select * from metadata where key in ('EPSG.VERSION', 'EPSG.DATE', 'ESRI.VERSION', 'PROJ.VERSION')"))


context = call("context_create", ctypes.c_void_p)
call("context_set_enable_network", ctypes.c_int, context, 0)
call("log_level", ctypes.c_int, context, 0)
main()
