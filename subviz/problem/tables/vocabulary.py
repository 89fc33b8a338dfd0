"""What the names of columns and rows suggest."""

import re


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


CLIENT = word_set("client clients customer customers zone zones tract area item items user users")
SITE = word_set("site sites facility facilities store stores depot depots candidate warehouse sensor")
ROUTE = word_set("origin origins destination destinations from to source target")
ID = word_set(
    "id ids objectid fid geoid name names label code key index no nr number unnamed node point place "
    "location city town district region zip zipcode postcode plz fips lsoa msoa"
)
KEY = word_set(
    "id ids objectid fid geoid name label code key index no nr number unnamed zip zipcode postcode plz fips lsoa msoa "
    "client customer zone tract item user origin from"
)
"""Those names for ids that are not also names of places."""
WEIGHT = word_set(
    "weight weights demand demands population pop people persons residents inhabitants households "
    "customers patients count gewicht bedarf nachfrage einwohner poids demande peso demanda"
)
TOTAL = word_set(
    "total totals subtotal sum average avg mean median min minimum max maximum nearest "
    "summe gesamt mittelwert totaal totale somme suma"
)
TRAVEL = word_set("distance distances dist time times duration length travel traveltime")
AMOUNT = TRAVEL | word_set("cost costs benefit value minutes seconds km kilometers kilometres meters metres")
AUXILIARY = word_set("rank angle bearing seq shape x y lat latitude lon lng longitude")
"""What tools write beside a pair's value."""
MOMENT = word_set("time timestamp date datetime year month week day hour step t observation sample")
LONGITUDE = word_set("lon long lng longitude")
LATITUDE = word_set("lat latitude")
X = word_set("x easting eastings xcoord")
Y = word_set("y northing northings ycoord")
AXIS = LONGITUDE | LATITUDE | X | Y
_FILLERS = word_set("grand overall all row column of total coord coordinate deg degrees point m km wgs")


def letters_of(name: str) -> str:
    """The same for "from_id", "fromId" and "FROM ID"."""
    return re.sub(r"[\W_]", "", name[:200].casefold())


def pattern_of(name: str) -> str:
    """The same for "Site 1" and "Site 12", and for "A" and "B"."""
    return re.sub(r"\d+|\b[^\W\d]\b", "#", name)


def words_of(name: str) -> list[str]:
    """ "DestinationName" and "destination_name" have the same words."""
    return re.findall(r"[^\W\d_]+(?:['’]s)?", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).casefold())


def mentions(name: str, known: frozenset[str]) -> bool:
    return not known.isdisjoint(words_of(name))


def means(name: str, known: frozenset[str]) -> bool:
    """Whether the name says this and little else: "Grand total" does, and "Total Garage" does not."""
    return mentions(name, known) and set(words_of(name)) <= known | _FILLERS


def heads_ids(name: str) -> bool:
    """Whether it names a column of ids, as "zone" does and "Zone 1" or "Site A" do not."""
    known = CLIENT | SITE | ROUTE | ID
    words = words_of(name)
    if not name or words == ["unnamed"] or name == "#":
        return True
    return bool(words) and not re.search(r"\d", name) and (words[-1] == "id" or set(words) <= known)
