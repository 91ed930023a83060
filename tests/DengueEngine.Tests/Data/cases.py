# Writes cases.xls, a made-up table in Excel's older format, with date cells. Needs xlwt.
import datetime

import xlwt

book = xlwt.Workbook()
sheet = book.add_sheet("Cases")
sheet.write(0, 0, "Made-up dengue cases")
for column, name in enumerate(["Date", "District", "Cases"]):
    sheet.write(2, column, name)
for week, cases in enumerate([5, 1234, 7]):
    sheet.write(3 + week, 0, datetime.date(2023, 1, 1 + 7 * week), xlwt.easyxf(num_format_str="DD/MM/YY"))
    sheet.write(3 + week, 1, "São José")
    sheet.write(3 + week, 2, cases)
book.save("cases.xls")
