"""A small fictional GTFS feed. 2027-03-01 is a Monday."""

from tests.depot.scenario.samples import zipped

FEED = {
    "agency": "agency_name,agency_timezone\nПригород,Asia/Omsk\n",
    "stops": """stop_id,stop_name,parent_station
a,Алексеевка,
a1,"Алексеевка, путь 1",a
a2,"Алексеевка, путь 2",a
b1,Берёзовая,
b2,Берёзовая,
v,Вязовка,
""",
    "routes": """route_id,route_short_name,route_long_name,route_type
r,Главный,Главный ход,2
s,Челнок,Челнок до Вязовки,109
bus,Автобус,,3
""",
    "calendar": """service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
all,1,1,1,1,1,1,1,20270101,20271231
work,1,1,1,1,1,0,0,20270101,20271231
""",
    "calendar_dates": "service_id,date,exception_type\nwork,20270308,2\nwork,20270320,1\n",
    "trips": """route_id,service_id,trip_id,trip_short_name
r,all,out,6001
r,work,back,6001
s,all,shuttle,
bus,all,coach,9
""",
    "stop_times": """trip_id,arrival_time,departure_time,stop_id,stop_sequence
out,08:10:20,08:10:20,b1,10
out,,,v,2
out,7:00:00,7:05:40,a1,1
back,23:30:00,23:30:00,b2,1
back,24:40:00,24:45:00,a2,2
shuttle,00:00:00,00:00:00,a1,1
shuttle,00:20:00,00:20:00,v,2
coach,09:00:00,09:00:00,v,1
coach,10:00:00,10:00:00,b1,2
""",
    "frequencies": "trip_id,start_time,end_time,headway_secs\nshuttle,10:00:00,11:00:00,1800\n",
}


def feed_with(**replaced):
    return zipped({f"{name}.txt": text for name, text in {**FEED, **replaced}.items() if text is not None})
