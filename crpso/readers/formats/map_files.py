"""Points saved from a map or a navigator, as KML, KMZ or GPX."""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, fromstring

from crpso.errors import InputError
from crpso.readers.formats.cells import Exact, Grid
from crpso.readers.formats.json_records import grid_of_records, left_out

Record = dict[str, str]
_GPX_FIELDS = {"name": "name", "desc": "description", "cmt": "comment", "type": "type"}
_SHAPES = ("LineString", "Polygon", "Track", "Model")


def is_map_file(start: str) -> bool:
    return start.startswith("<") and bool(re.search(r"<(\w+:)?(kml|gpx)[\s>]", start))


def unpacked_kmz(content: bytes, most_bytes: int) -> bytes | None:
    """The KML inside, if this is a KMZ file. One byte past the limit is enough to refuse it."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for name in (name for name in archive.namelist() if name.lower().endswith(".kml")):
                with archive.open(name) as file:
                    return file.read(most_bytes + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError):
        pass  # it is refused as a damaged workbook
    return None


def grid_of_map_file(text: str) -> Grid:
    """Row 1 is the first placemark or waypoint."""
    if "<!ENTITY" in text:
        raise InputError("This XML defines entities, which KML and GPX never need. Export it again.")
    try:
        root = fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except ParseError as error:
        line, column = error.position
        raise InputError(f"The XML is damaged at line {line}, column {column + 1}. Export it again.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return _gpx(root) if root.tag == "gpx" else _kml(root)


def _kml(root: Element) -> Grid:
    folders = {mark: _text(folder, "name") for folder in root.iter("Folder") for mark in folder.findall("Placemark")}
    records, shapes = {}, []
    for number, mark in enumerate(root.iter("Placemark"), 1):
        point = mark.findtext(".//Point/coordinates")
        if point is None and any(mark.find(f".//{shape}") is not None for shape in _SHAPES):
            shapes.append(number)
            continue
        longitude, latitude, *_ = (Exact(part.strip()) for part in f"{point or ''},".split(","))
        data = {each.get("name", ""): _text(each, "value") for each in mark.iter("Data")}
        data |= {each.get("name", ""): (each.text or "").strip() for each in mark.iter("SimpleData")}
        described = {"description": _plain(_text(mark, "description")), "address": _text(mark, "address")}
        record = {"name": _text(mark, "name"), "longitude": longitude, "latitude": latitude}
        own = {key: value for key, value in data.items() if not _repeats(key, value, record)}
        records[number] = record | own | {k: v for k, v in {**described, "folder": folders.get(mark)}.items() if v}
    if not records:
        raise InputError(
            "This KML has no points. Give each stop as a placemark, and export the map's data, not a link."
        )
    return grid_of_records(records, left_out(shapes, "placemarks"))


def _repeats(key: str, value: str, record: Record) -> bool:
    """A map made from a table keeps that table's positions, which are stale once a pin is moved."""
    is_position = bool(re.fullmatch(r"lat(itude)?|lo?ng(itude)?|lon", key.lower()))
    return bool(record["longitude"]) if is_position else key.lower() == "name" and value in ("", record["name"])


def _gpx(root: Element) -> Grid:
    waypoints, on_routes = root.findall("wpt"), root.findall("rte/rtept")
    if not waypoints and not on_routes:
        raise InputError(
            "This GPX has no waypoints: a recorded track is no list of stops. Save the stops as waypoints."
        )
    unused = root.find("trk") is not None or bool(waypoints and on_routes)
    records = {number: dict(_waypoint(point)) for number, point in enumerate(waypoints or on_routes, 1)}
    return grid_of_records(records, ["Only the points are stops, so the GPX's lines were left out."] * unused)


def _waypoint(point: Element) -> Iterator[tuple[str, str]]:
    """Its time is when it was recorded, and no window."""
    yield from ((header, text) for tag, header in _GPX_FIELDS.items() if (text := _text(point, tag)))
    yield from (("latitude", Exact(point.get("lat", "").strip())), ("longitude", Exact(point.get("lon", "").strip())))
    for extension in point.iterfind("extensions//*"):
        if text := (extension.text or "").strip():
            yield extension.tag, text


def _text(element: Element, tag: str) -> str:
    return (element.findtext(tag) or "").strip()


def _plain(description: str) -> str:
    return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", description)).split())
