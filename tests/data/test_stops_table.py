import pytest

from data.clock_time import clock_time
from data.errors import InputError
from data.scenario import Site
from data.stops_table import TEMPLATE, read_stops


def read(text, encoding="utf-8", **options):
    return read_stops(text.encode(encoding), "stops.csv", **options)


def customer_with(heading, cell):
    return read(f'lat,lon,{heading}\n13.74,100.53,"{cell}"\n', require_depot=False).sites[0]


def test_the_template_is_read():
    table = read(TEMPLATE)
    assert [site.kind for site in table.sites] == ["depot", "hub", "customer", "customer"]
    place = {"id": "007", "kind": "customer", "name": "Corner shop", "lat": 13.7402, "lon": 100.5388}
    assert table.sites[2] == Site(**place, demand_kg=2.5, service_min=3, earliest_min=60, latest_min=180)
    assert not table.sites[3].drone_ok
    assert (table.max_shift_min, table.sites[0].latest_min, table.notices) == (540, None, [])


@pytest.mark.parametrize(
    "text",
    [
        TEMPLATE.replace(",", ";").replace(".", ","),
        TEMPLATE.replace(",", "\t"),
        TEMPLATE.replace(",", " , "),
        TEMPLATE.replace("\n", ",\r\n\r\n"),
        "\ufeffMonday's stops\n\n" + TEMPLATE,
        TEMPLATE.replace("lat,lon", "Latitude,LNG"),
    ],
    ids=["semicolons", "tabs", "spaces", "empty rows", "title", "other headings"],
)
def test_other_layouts_give_the_same_sites(text):
    assert read(text) == read(TEMPLATE)


@pytest.mark.parametrize(
    ("encoding", "name", "place"),
    [
        ("utf-16", "ร้านกาแฟ", "13.74,100.53"),
        ("cp874", "ร้านกาแฟ", "13.74,100.53"),
        ("cp932", "札幌駅", "43.06,141.35"),
        ("cp1252", "Café São João", "41.15,-8.61"),
    ],
)
def test_names_survive_and_a_guessed_code_page_is_announced(encoding, name, place):
    table = read(f"kind,name,lat,lon\ndepot,{name},{place}\n", encoding)
    assert table.sites[0].name == name
    assert len(table.notices) == encoding.startswith("cp")


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        *(("id", text, "id", text) for text in ("007", "NA", "1e3")),
        *(("earliest", text, "earliest_min", 60) for text in ("9:00", "9:00 AM", "09:00:00")),
        ("latest", "1:30 pm", "latest_min", 330),
        ("earliest", "07:00", "earliest_min", 0),
        ("Weight (lb)", "10", "demand_kg", pytest.approx(4.5359237)),
        ("demand_kg", "500 g", "demand_kg", 0.5),
        ("kind", "Ｈｕｂ", "kind", "hub"),
        ("earliest", "９：００", "earliest_min", 60),
        ("drone_ok", "FALSE", "drone_ok", False),
    ],
)
def test_a_cell_is_read_as_people_write_it(heading, cell, field, value):
    assert getattr(customer_with(heading, cell), field) == value


def test_a_named_encoding_replaces_the_guess():
    table = read_stops("kind,name,lat,lon\ndepot,Łódź,51.8,19.5\n".encode("cp1250"), "stops.csv", encoding="cp1250")
    assert (table.sites[0].name, table.notices) == ("Łódź", [])


def test_one_stray_byte_in_utf8_is_named_instead_of_garbling_every_name():
    content = "kind,name,lat,lon\ndepot,Café São João,41.1,-8.6\n".encode() + b"hub,Caf\xe9,41.2,-8.6\n"
    with pytest.raises(InputError, match="line 3 is not UTF-8"):
        read_stops(content, "stops.csv")


def test_rows_without_an_id_get_a_free_one():
    assert [site.id for site in read("id,kind,lat,lon\n,depot,1,1\n1,,2,2\n,,3,3\n").sites] == ["2", "1", "3"]


def test_an_unused_column_is_reported():
    assert "not used: phone" in read("kind,lat,lon,phone\ndepot,1,1,555\n").notices[0]


def test_every_fault_is_named_at_once():
    with pytest.raises(InputError) as raised:
        read("id,lat,lon,demand_kg,earliest,latest\na,1,1,-2,,\na,1,,,,\nb,100.5,13.7,,11:00,10:00\n")
    for words in (
        'row 2, column demand_kg: "-2" must not be negative',
        'row 3, column id: "a" is a duplicate of row 2',
        "row 3, column lon: is empty",
        "are lat and lon swapped?",
        'row 4, column latest: "10:00" is before the window opens',
        "no row has the kind depot",
    ):
        assert words in str(raised.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "the file is empty"),
        ("name,street\nShop,High Street\n", "no header row"),
        ("lat,lon\n", "no rows below the header"),
        ("PK\x03\x04", "is a workbook"),
        ('kind,lat,lon\ndepot,"1,1\n', "row 2: a quotation mark"),
        ("kind,lat,lon\ndepot,13,7,100,5\n", "row 2: has more cells than the header"),
        ('lat,lon,kg\n1.5,1.5,"1,250"\n', "decimal mark or a thousands mark"),
        pytest.param("lat,lon,name\n1,1," + "x" * 10_001, "row 2, column name: .* is longer than", id="long name"),
        ("lat,lon,kg,lb\n1,1,1,1\n", "more than one column gives demand_kg"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_clock_times_round_to_the_minute_and_mark_the_next_day():
    assert [clock_time("22:00", minute) for minute in (0, 59.5, 150)] == ["22:00", "23:00", "00:30 +1d"]
