"""A small GTFS feed, and imported trains in a form that is short to compare."""

from etcsim.importing.timetables.services import clock
from tests.importing.test_packing import zipped

# On the equator a hundredth of a degree of longitude is 1,113 m.
FEED = {
    "agency.txt": "agency_name\nValley Rail\n",
    "routes.txt": "route_id,route_short_name,route_type\nr,RE,2\nb,Bus 7,3\n",
    "stops.txt": """\
stop_id,stop_name,stop_lat,stop_lon,parent_station,platform_code
a,Aach,0,9.00,,
b,Berg,0,9.03,,
b1,Berg platform 1,0.0001,9.03,b,1
b2,Berg platform 2,0.0002,9.03,b,2
c,Celle,0,9.06,,
d,Dorf,0,9.09,,
""",
    "calendar.txt": """\
service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
work,1,1,1,1,1,0,0,20240101,20240131
""",
    "trips.txt": "route_id,service_id,trip_id\nr,work,T1\nb,work,bus\n",
    "stop_times.txt": """\
trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type
T1,7:00:00,7:00:00,a,1,,
T1,07:09:00,07:09:00,c,10,,
T1,07:04:00,07:05:00,b1,2,,
bus,07:00:00,07:00:00,a,1,,
bus,07:30:00,07:30:00,d,2,,
""",
}


def feed(**changes):
    """The zip archive. A text that begins with + is added to its file, and None removes it."""
    files = dict(FEED)
    for stem, text in changes.items():
        name = f"{stem}.txt"
        files[name] = files[name] + text[1:] if text and text.startswith("+") else text
    return zipped(**{name: text for name, text in files.items() if text is not None})


def booked(scenario):
    """By train: `Berg 07:04-07:05`, with `|` before a station that it runs through."""

    def short(call):
        times = [clock(t).removesuffix(":00") for t in (call.arrive_s, call.depart_s) if t]
        return f"{'|' * call.passes}{call.stop} {'-'.join(times)}".strip()

    return {train.id: ", ".join(map(short, train.stops)) for train in scenario.trains}
