"""What the names of columns and rows suggest."""

import re


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


CLIENT = _words("client clients customer customers zone zones tract area item items user users")
SITE = _words("site sites facility facilities store stores depot depots candidate warehouse sensor")
ROUTE = _words("origin origins destination destinations from to source target")
ID = _words(
    "id ids objectid fid geoid name names label code key index no nr number unnamed node point place "
    "location city town district region zip zipcode postcode plz fips lsoa msoa"
)
WEIGHT = _words(
    "weight weights demand demands population pop people persons residents inhabitants households "
    "customers patients count gewicht bedarf nachfrage einwohner poids demande peso demanda"
)
TOTAL = _words(
    "total totals subtotal sum average avg mean median min minimum max maximum nearest "
    "summe gesamt mittelwert totaal totale somme suma"
)
LONGITUDE = _words("lon long lng longitude")
LATITUDE = _words("lat latitude")
X = _words("x easting eastings xcoord")
Y = _words("y northing northings ycoord")
_FILLERS = _words("grand overall all row column of total coord coordinate deg degrees point m km wgs")


def words_of(name: str) -> list[str]:
    """ "DestinationName" and "destination_name" have the same words."""
    return re.findall(r"[^\W\d_]+(?:['’]s)?", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).casefold())


def mentions(name: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words_of(name))


def means(name: str, vocabulary: frozenset[str]) -> bool:
    """Whether the name says this and little else: "Grand total" does, and "Total Garage" does not."""
    return mentions(name, vocabulary) and set(words_of(name)) <= vocabulary | _FILLERS


def heads_ids(name: str) -> bool:
    """Whether it names a column of ids, as "zone" does and "Zone 1" or "Site A" do not."""
    known = CLIENT | SITE | ROUTE | ID
    words = words_of(name)
    if not name or words == ["unnamed"] or name == "#":
        return True
    return bool(words) and not re.search(r"\d", name) and (words[-1] == "id" or set(words) <= known)
