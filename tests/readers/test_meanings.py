"""Tables of probabilities, covariances, readings and features."""

import numpy as np
import pytest

from subviz import Instance
from subviz.cli import main
from tests.readers.helpers import npy, read, refusal, saved

COVARIANCE = [[2, -0.5], [-0.5, 1]]
READINGS = [[1.5, 7], [-2.5, 9], [0.5, 4], [3.5, 4]]
AMOUNTS = [[1, 0, 4], [2, 9, 0]]


@pytest.mark.parametrize(
    ("values", "content", "expected"),
    [
        ("probability", "0.5,0\n1,0.25\n", Instance.from_probabilities([[0.5, 0], [1, 0.25]], 1)),
        (
            "probability",
            "client,site,p\na,A,0.5\nb,A,1\nb,B,0.25\n",
            Instance.from_probabilities([[0.5, 0], [1, 0.25]], 1),
        ),
        ("covariance", "2,-0.5\n-0.5,1\n", Instance.from_covariance(COVARIANCE, 1)),
        ("covariance", ",x,y\ny,-0.5,1\nx,2,-0.5\n", Instance.from_covariance(COVARIANCE, 1)),
        ("covariance", npy(np.array(COVARIANCE)), Instance.from_covariance(COVARIANCE, 1)),
        ("readings", "area,count\n1.5,7\n-2.5,9\n0.5,4\n3.5,4\n", Instance.from_readings(READINGS, 1)),
        ("readings", "day,x,y\nMon,1.5,7\nMon,-2.5,9\nTue,0.5,4\nWed,3.5,4\n", Instance.from_readings(READINGS, 1)),
        ("readings", "time,A,B\n0,1.5,7\n0.5,-2.5,9\n1,0.5,4\n1.5,3.5,4\n", Instance.from_readings(READINGS, 1)),
        (
            "readings",
            "time,A,B\n8:00,1.5,7\n9:00,-2.5,9\n10:00,0.5,4\n11:00,3.5,4\n",
            Instance.from_readings(READINGS, 1),
        ),
        (
            "readings",
            "n,x,date\n7,1.5,1 May\n9,-2.5,2 May\n4,0.5,3 May\n",
            Instance.from_readings([[7, 1.5], [9, -2.5], [4, 0.5]], 1),
        ),
        ("features", "name,x,y,weight\na,1,0,4\nb,2,9,0\n", Instance.from_features(AMOUNTS, 1)),
        ("features", "candidate,feature,n\na,f,1\na,g,0\na,h,4\nb,f,2\nb,g,9\n", Instance.from_features(AMOUNTS, 1)),
    ],
)
def test_a_file_gives_what_the_constructor_does(values, content, expected):
    assert read(content, values=values).fingerprint == expected.fingerprint


def test_the_options_follow_the_meaning(tmp_path):
    assert read("2,-0.5\n-0.5,1\n", values="covariance", noise=0.25).data.noise == 0.25
    assert read(",a,b\na,2\nb,-0.5,1\n", values="covariance", symmetric=True).data.covariance.tolist() == COVARIANCE
    assert read("id,A,people\na,0.5,7\n", values="probability", weight_column="people").data.weights.tolist() == [7]
    turned = read("feature,a,b\nf,1,2\ng,0,9\nh,4,0\n", values="features", transpose=True)
    assert (turned.sites, turned.clients, turned.data.amounts.tolist()) == (("a", "b"), ("f", "g", "h"), AMOUNTS)
    assert read("Sorte,f,g\n17,1,2\n4,3,4\n", values="features", site_column="Sorte").sites == ("17", "4")


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("id,A,B\na,0.5,1.5\n", {"values": "probability"}, "Cell C2 ('a', column 'B') is 1.5"),
        ("1,0.5\n0.2,1\n", {"values": "covariance"}, "symmetric"),
        ("1,0.5,0.1\n0.5,1,0.1\n", {"values": "covariance"}, "square"),
        ("1,.9,-.9\n.9,1,.9\n-.9,.9,1\n", {"values": "covariance"}, "negative eigenvalue"),
        ("A,B\n1.5,2\n1.5,3\n", {"values": "readings"}, "'A' never vary"),
        ("A,B\n1.5,2\n,3\n2.5,1\n", {"values": "readings", "unreachable": "blank"}, "no value for '2' and 'A'"),
        ("Lauf,A,B\n17,1,2\n4,3,5\n", {"values": "readings"}, "may be ids or values"),
        ("id,f\na,-1\n", {"values": "features"}, "Cell B2"),
        ("id,f,g\na,1,2\n", {"values": "features", "weight_column": "g"}, "--weight-column does not apply"),
        ("1,2\n", {"values": "cost", "noise": 1}, "--noise"),
        ("1,2\n", {"noise": 1}, "--values covariance or --values readings"),
        ("1,2\n", {"values": "features", "radius": 1}, "--radius"),
        (",A,B\nA,1,-0.5\nB,-0.5,1\n", {}, "covariance"),
    ],
)
def test_faults_are_named(text, options, said):
    assert said in refusal(text, **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("2,-0.5\n-0.5,1\n", "--values covariance --noise 0.25"),
        (
            "from,to,km\n1,2,1\n1,3,NA\n2,3,-1\n",
            "--radius 2 --client-column from --symmetric --unreachable NA --unreachable -1",
        ),
    ],
)
def test_a_study_takes_the_same_options(tmp_path, monkeypatch, text, options):
    class Planned(Exception):
        pass

    def stop(study, folder):
        raise Planned(study)

    monkeypatch.setattr("subviz.cli.study.Runner", stop)
    with pytest.raises(Planned) as caught:
        main(["study", "--files", str(saved(tmp_path, "t", text)), "-k", "1", "-o", str(tmp_path), *options.split()])
    data = caught.value.args[0].cases[0].loaded.data
    assert data.noise == 0.25 if "noise" in options else data.items.tolist() == [0, 1, 0, 1, 2]
