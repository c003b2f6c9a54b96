"""GeoJSON and the projection, against geodesics on the ellipsoid."""

import json
import warnings

import pytest
from pyproj import Geod

import sibcore as sib


def feature(kind, coordinates, name=None):
    return {
        "type": "Feature",
        "properties": {"NAME": name},
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def collection(*features, **members):
    return {"type": "FeatureCollection", **members, "features": features}


@pytest.fixture
def read(tmp_path):
    def reading(document):
        path = tmp_path / "map.geojson"
        path.write_text(
            document
            if isinstance(document, str)
            else json.dumps(document).replace('{"type": "Feature"', '\n{"type": "Feature"')
        )
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return sib.read_targets(path)

    return reading


@pytest.mark.parametrize(
    ("a", "b"),
    [((2, 48), (5, 46)), ((179, -17), (-178, -18)), ((179, 60), (183, 61)), ((0, 89), (180, 88))],
)
def test_two_places_give_the_middle_of_the_geodesic(read, a, b):
    targets = read(collection(feature("Point", a), feature("Point", b)))
    ball, earth = sib.solve(targets), Geod(ellps="WGS84")
    assert ball.radius == pytest.approx(earth.inv(*a, *b)[2] / 2000, rel=1e-6)
    (middle,) = earth.npts(*a, *b, 1)
    assert earth.inv(*middle, *targets.projection.to_lonlat(ball.center))[2] < 1
    assert targets.notes == []


def test_every_geometry_is_one_target_and_hulls_are_announced(read):
    triangle, dart = [[0, 0], [1, 0], [0, 1], [0, 0]], [[0, 0], [1, 0], [0.2, 0.2], [0, 1], [0, 0]]
    convex = [
        feature("Point", [1, 2, 300]),
        feature("LineString", triangle[:2]),
        feature("Polygon", [triangle]),
    ]
    assert read(collection(*convex)).notes == []
    others = [
        feature("Polygon", [dart], "Dart"),
        feature("MultiPoint", triangle),
        feature("MultiLineString", [triangle[:2], triangle[1:3]]),
        feature("MultiPolygon", [[triangle], [dart]]),
        {
            "type": "Feature",
            "geometry": {
                "type": "GeometryCollection",
                "geometries": [each["geometry"] for each in convex],
            },
        },
    ]
    targets = read(collection(*convex, *others))
    assert len(targets) == 8 and targets.names[2:4] == ["feature 3", "Dart"]
    assert "5 of 8 shapes are not convex" in targets.notes[0]
    assert targets[3].distance(targets.projection.to_plane([0.4, 0.4])) == 0


@pytest.mark.parametrize(
    "places", [[[-100, 40], [20, 50]], [[0, 0], [180, 0]], [[0, 0], [120, 0], [-120, 0]]]
)
def test_a_large_area_is_warned_of(read, places):
    targets = read(collection(*(feature("Point", each) for each in places)))
    assert "too large for a plane" in targets.notes[0] and sib.solve(targets).radius > 1000


def test_holes_are_told_from_outer_rings(read):
    outer, inner = [[0, 0], [4, 0], [0, 4], [0, 0]], [[1, 1], [1, 2], [2, 1], [1, 1]]
    targets = read(feature("MultiPolygon", [[outer, inner], [outer]]))
    assert [part.kind for part in targets.parts[0]] == ["ring", "hole", "ring"]


def test_a_named_coordinate_system_is_honoured(read):
    utm = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32631"}}
    targets = read(collection(feature("Point", [500_000, 0]), crs=utm))
    assert targets.projection.to_lonlat(targets[0].p) == pytest.approx([3, 0], abs=1e-9)


GOOD = feature("Point", [0, 0])
NESTED = '{"type": "GeometryCollection", "geometries": [' * 40 + "]}" * 40


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ('{\n"type": oops}', "line 2: this is not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        (NESTED, "nested more than 32"),
        ({"type": "Topology"}, "TopoJSON"),
        ([1, 2], "not GeoJSON"),
        (collection(), "no features"),
        (
            collection(GOOD, {"type": "Feature", "geometry": None}),
            "line 3: feature 2: it has no geometry",
        ),
        (
            collection(GOOD, feature("Polygon", [], "Lost")),
            r"line 3: feature 2 \('Lost'\): its geometry is empty",
        ),
        (collection(feature("Polygon", [[0, 0], [1, 1]])), "a position must be"),
        (collection(feature("Point", ["1", "2"])), "a position must be"),
        (collection(feature("Point", [10**400, 2])), "too large"),
        (collection(feature("Circle", [1, 2])), "'Circle' is unknown"),
        (collection(GOOD, feature("Point", [float("nan"), 2])), "line 3: .*must be finite"),
        (collection(GOOD, feature("Point", [448251, 5411932])), "line 3: .*cannot be degrees"),
        (collection(GOOD, crs="local"), "coordinate system 'local' is unknown"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_broken_file_is_refused(read, document, message):
    with pytest.raises(sib.FileError, match=rf"map\.geojson.*{message}"):
        read(document)
