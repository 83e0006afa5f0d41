"""Writes test/fixtures/formats with other people's writers. Run it from the project's root.

pip install pyarrow==26.0.1 openpyxl==3.1.5 xlsxwriter==3.3.6
"""
import datetime as dt
import decimal
import json

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

FOLDER = "test/fixtures/formats/"

# The tests work out the same rows.
ROWS = 300
numbered = pa.table({
    "id": list(range(ROWS)),
    "half": [None if n % 7 == 0 else n / 2 for n in range(ROWS)],
    "colour": [["red", "grün", "青"][n % 3] for n in range(ROWS)],
    "even": [n % 2 == 0 for n in range(ROWS)],
    "list": [list(range(n % 3)) for n in range(ROWS)],
})
pages = dict(row_group_size=200, data_page_size=256, write_batch_size=64, store_schema=False, write_statistics=False)
for codec in ["none", "snappy", "gzip", "zstd", "brotli", "lz4"]:
    pq.write_table(numbered, f"{FOLDER}{codec}.parquet", compression=codec, **pages)
pq.write_table(numbered, FOLDER + "version2.parquet", data_page_version="2.0", **pages)
pq.write_table(numbered, FOLDER + "checksums.parquet", compression="none", write_page_checksum=True, **pages)
encodings = {"id": "DELTA_BINARY_PACKED", "half": "BYTE_STREAM_SPLIT", "colour": "DELTA_BYTE_ARRAY"}
pq.write_table(numbered, FOLDER + "delta.parquet", use_dictionary=False, column_encoding=encodings, **pages)
pq.write_table(pa.table({f"c{n}": [n] for n in range(130)}), FOLDER + "wide.parquet",
               use_dictionary=False, compression="none", **pages)
pq.write_table(numbered.slice(0, 0), FOLDER + "empty.parquet")
pq.write_table(pa.table({"a": pa.nulls(2**25 + 1, pa.int8())}), FOLDER + "huge-group.parquet",
               row_group_size=2**26, max_rows_per_page=2**26)

pq.write_table(pa.table({
    "long": [123456789012345678, None],
    "unsigned": pa.array([2**64 - 1, 1], pa.uint64()),
    "price": pa.array([decimal.Decimal("19.99"), None], pa.decimal128(6, 2)),
    "account": pa.array([decimal.Decimal("-12345678901234567890"), 7], pa.decimal128(20, 0)),
    "day": [dt.date(2020, 10, 14), None],
    "moment": pa.array([dt.datetime(2020, 10, 14, 9, 30), None], pa.timestamp("ns")),
    "category": pa.array(["a", "b"]).dictionary_encode(),
    "address": [{"city": "Oslo", "floor": 2}, None],
    "__proto__": ["x", ""],
    "nothing": [None, None],
}), FOLDER + "types.parquet", store_schema=False)

TABLE = [
    ["name", "price", "day", "time", "sold", "code"],
    ["Zoë & <Co>", 19.99, dt.datetime(2020, 10, 14), dt.time(9, 30), True, "007"],
    ["line\nbreak", -3, dt.datetime(1999, 12, 31, 23, 59, 59), None, False, "123456789012345678"],
    ["青", None, dt.datetime(2024, 2, 29), dt.time(0, 0, 1), True, None],
]


def write_with_xlsxwriter(name, options, top=0, left=0, cover=False):
    with xlsxwriter.Workbook(FOLDER + name, options) as book:
        formats = {dt.datetime: book.add_format({"num_format": "dd/mm/yyyy"}),
                   dt.time: book.add_format({"num_format": "hh:mm:ss"}),
                   float: book.add_format({"num_format": '[Red]0.00 "days"'})}
        if cover:
            book.add_worksheet("Read me").write(0, 0, "The figures are on the next sheet.")
        sheet = book.add_worksheet("Sales & costs")
        if top:
            sheet.write(0, 0, "Sales, by day")
        for row, cells in enumerate(TABLE):
            for column, cell in enumerate(cells):
                sheet.write(top + row + (top > 0 and row > 1), left + column, cell, formats.get(type(cell)))


write_with_xlsxwriter("shared-strings.xlsx", {})
write_with_xlsxwriter("inline-strings.xlsx", {"constant_memory": True})
write_with_xlsxwriter("from-1904.xlsx", {"date_1904": True})
write_with_xlsxwriter("report.xlsx", {}, top=2, left=1, cover=True)

for name, iso_dates in [("openpyxl.xlsx", False), ("iso-dates.xlsx", True)]:
    book = openpyxl.Workbook(iso_dates=iso_dates)
    for cells in TABLE:
        book.active.append(cells)
    book.save(FOLDER + name)

book = openpyxl.Workbook()
for cells in [["a", "twice"], [1, "=2*A2"], [2, "=2*A3"]]:
    book.active.append(cells)
book.save(FOLDER + "uncalculated.xlsx")

SENTENCES = {
    "cp1252 mac_roman cp850": ["Le café était fermé à côté de l'hôtel", "Grüße aus Köln, schöne Straße",
                               "El niño comió piña después"],
    "cp1252": ["£5 or €6", "it’s “fine” – really", "Ångström, Søren, São João", "25 °C", "Müller"],
    "cp1250 iso8859_2 cp852": ["Przesyłka dotarła późno, ale książka jest świetna",
                               "Příliš žluťoučký kůň běžel přes řeku"],
    "cp1250": ["Az első idő gyönyörű és hűvös előtt"],
    "cp1254": ["Kargo çok hızlı geldi, teşekkür ederim, ışık sağlam"],
    "cp1251 koi8_r cp866 iso8859_5": ["Доставка быстрая, товар хороший", "МОСКВА, САНКТ-ПЕТЕРБУРГ, НОВОСИБИРСК"],
    "cp1251 koi8_u": ["Київ є столицею України"],
    "cp1253 iso8859_7": ["Η παράδοση ήταν πολύ γρήγορη"],
    "cp1255": ["המשלוח הגיע מהר והמוצרים טובים מאוד"],
    "cp1256": ["وصلت الشحنة بسرعة والمنتج جيد"],
    "cp874": ["สินค้าดีมาก ส่งเร็ว"],
    "gbk": ["房间很干净，服务也不错", "北京,上海,广州"],
    "cp950": ["房間很乾淨，服務也不錯"],
    "cp932 euc_jp iso2022_jp": ["部屋はきれいで、サービスも良かったです"],
    "cp949": ["배송이 빠르고 품질도 좋아요", "똠양꿍이 정말 맛있는 가게, 햏"],
}
encoded = [{"codec": codec, "text": text, "hex": text.encode(codec).hex()}
           for codecs, texts in SENTENCES.items() for codec in codecs.split() for text in texts]
with open(FOLDER + "code-pages.jsonl", "w", encoding="utf-8") as file:
    file.writelines(json.dumps(entry, ensure_ascii=False) + "\n" for entry in encoded)
