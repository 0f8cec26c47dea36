"""A script's mistakes get an answer that says what to write."""

import pytest

import geotre_gui


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [({"image": "glas"}, "name='glas'"), ({"image": 1.0}, "by its number"), ({"name": "gfm"}, "it has glas")],
)
def test_a_model_that_is_asked_for_wrongly(arguments, advice):
    with pytest.raises(geotre_gui.GeoTREError, match=advice):
        geotre_gui.new("glas-framer").model(**arguments)


def test_a_field_without_its_record():
    with pytest.raises(geotre_gui.GeoTREError, match=r"write RSMPCA\.RNPCF\[2\]"):
        geotre_gui.new("rsm-polynomial").get("rnpcf[2]")


def test_a_joint_covariance_with_what_is_no_rsm():
    with pytest.raises(geotre_gui.GeoTREError, match="as its RSM"):
        geotre_gui.new("rsm-adjusted").model().direct_covariance_with(geotre_gui.new("rpc").model())


def test_a_prompt_shows_the_promised_names_and_what_a_document_holds():
    assert dir(geotre_gui) == sorted(geotre_gui.__all__)
    assert repr(geotre_gui.new("sensrb-nadir")) == "<Document (new): SENSRB>"
