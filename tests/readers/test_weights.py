import pytest

from tests.readers.helpers import BARE, WIDE, read, refusal, saved

PEOPLE = "zone,people\n00230,30\n00101,10\n00102,20\n"


@pytest.mark.parametrize(
    "text",
    [
        PEOPLE,
        PEOPLE.partition("\n")[2],
        PEOPLE + "Total,60\n",
        "people;zone\n30,0;00230\n10;00101\n20;00102\n",
        ",zone,km2,people\n0,00230,1,30\n1,00101,1,10\n2,00102,1,20\n",
    ],
)
def test_weights_are_matched_by_id(tmp_path, text):
    assert read(WIDE, values="cost", weights=saved(tmp_path, "w.csv", text)).data.weights.tolist() == [10, 20, 30]


def test_ids_match_in_another_letter_case(tmp_path):
    weights = saved(tmp_path, "w.csv", "ELM  ROAD,2\nash,1\n")
    assert read("zone,A\nAsh,1\nElm Road,2\n", values="cost", weights=weights).data.weights.tolist() == [1, 2]


def test_the_clients_of_a_bare_matrix_are_numbered(tmp_path):
    assert read(BARE, weights=saved(tmp_path, "w.csv", "id,w\n2,1\n1,2\n")).data.weights.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (PEOPLE.replace("00101,10\n", ""), "'00101' is not in column 'zone'"),
        (PEOPLE.replace("\n00", "\n"), "zeros"),
        (PEOPLE + "00999,5\n", "'00999'"),
        (PEOPLE + "00101,5\n", "repeats the id '00101'"),
        (PEOPLE.replace(",20", ",-20"), "negative"),
        (PEOPLE.replace(",20", ",inf"), "Cell B4"),
        ("people\n10\n20\n30\n", "never by order"),
        ("zone,men,women\n00230,1,2\n00101,1,2\n00102,1,2\n", "--weight-column"),
    ],
)
def test_faults_name_the_weights_file(tmp_path, text, said):
    message = refusal(WIDE, values="cost", weights=saved(tmp_path, "w.csv", text))
    assert "w.csv: " in message
    assert said in message


def test_two_columns_that_could_be_the_ids_are_refused(tmp_path):
    assert "different orders" in refusal(BARE, weights=saved(tmp_path, "w.csv", "a,b\n2,1\n1,2\n"))
