"""A small clean scenario, and ways to save it."""

import csv
import io
import zipfile

import openpyxl
import pytest

from depot.scenario import ScenarioError, read_upload

CLEAN = {
    "settings": """key,value
name,Депо Берёзовая
month,2027-03
light_runs,no
speed_factor,0.9
service_interval_h,48
service_min,90
""",
    "stations": """code,name,turn_min,servicing,crew_point,track_length_m
А,Алексеевка,30,yes,base,1050
Б,"Берёзовая, парк «Южный»",20,no,rest,850.5
01230,Вязовка,25,no,,
""",
    "sections": """from,to,length_km,light_run_min,track
А,Б,3.5,189,welded
А,01230,261.25,234,jointed
""",
    "profile": """from,to,length_m,grade_permille,speed_limit_kmh,halt
А,Б,1200,0,40,
А,Б,800.5,-3.5,80,Разъезд 7
А,Б,1499.5,8.25,80,
""",
    "restrictions": """from,to,start_m,end_m,speed_kmh,first_day,last_day,one_way
А,Б,1000,1500,25,2027-03-01,2027-03-15,yes
Б,А,200,2400,60,2027-03-04,2027-04-02,no
""",
    "consists": """consist,locomotive,wagon,count,gross_t,shoes,brake_ratio
грузовой,ВЛ80С,4-axle,50,80.5,cast-iron,0.33
порожний,2ТЭ116,8-axle,30,45,composite,0.4
""",
    "trains": """number,from,to,departure,arrival,days,consist,classes
2001,А,Б,07:05,11:50,,грузовой,
2002,Б,А,23:58,04:12,135,,"ВЛ80С, ТЭ3"
2003,А,01230,00:25,25:04,67,,2ТЭ116
2004,01230,А,12:00,16:30,,,2ТЭ116
""",
    "crews": """crew,base,driver,assistant
1,А,Иванов И. И.,Петров П. П.
2,А,Сидоров С. С.,Ёлкин Е. Е.
""",
    "absences": """crew,first_day,last_day,kind
1,2027-03-01,2027-03-14,leave
2,2027-03-05,2027-03-07,sickness
""",
}


def grid(text):
    return list(csv.reader(io.StringIO(text)))


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


def read_with(**replaced):
    """The clean scenario with some tables' files replaced, added, or (by None) left out."""
    files = {f"{name}.csv": text for name, text in {**CLEAN, **replaced}.items() if text is not None}
    return read_upload("depot.zip", zipped(files))


def workbook_with(merged=(), **replaced):
    """`replaced` holds rows of cells; `merged` holds (sheet, range) pairs."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in {**{name: grid(text) for name, text in CLEAN.items()}, **replaced}.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for name, cells in merged:
        book[name].merge_cells(cells)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def refusal_lines(read, *arguments, **keywords):
    with pytest.raises(ScenarioError) as refused:
        read(*arguments, **keywords)
    return [str(issue) for issue in refused.value.issues]


def warning_lines(scenario):
    return [str(warning) for warning in scenario.warnings]
