"""Headers, times and code pages in each language of the vocabulary. The words are model-made."""

import json
import os
import subprocess
import sys
import tomllib
from collections import Counter
from importlib.resources import files

import pytest

from crpso.errors import InputError
from crpso.readers import read
from crpso.readers.columns import vocabulary
from tests.readers.files import listing, read_text, text_of

# code page | a name | id | name | longitude | latitude | demand | open | close | service
LISTS = """
cp1250|Żabka Łódź|Nr zamówienia|Nazwa klienta|Długość geogr.|Szerokość geogr.|Waga (kg)|Dostawa od|Dostawa do|Czas rozładunku
cp1250|Sklep Wiśnia|Lp.|Odbiorca|Długość|Szerokość|Ilość palet|Od|Do|Czas obsługi [min]
cp1251|Магазин Берёзка|№|Наименование|Долгота|Широта|Вес, кг|Начало окна|Конец окна|Время разгрузки, мин
koi8_r|Аптека|Код клиента|Получатель|Долгота|Широта|Кол-во|Доставка с|Доставка по|Время обслуживания
cp866|Столовая|Номер заказа|Точка|Долгота|Широта|Масса груза|Открытие|Закрытие|Длительность
cp1254|Yıldız Büfe|Sipariş No|Müşteri Adı|Boylam|Enlem|Ağırlık (kg)|Başlangıç Saati|Bitiş Saati|Servis Süresi (dk)
cp1254|Şok Gıda|Kod|Mağaza|Boylam|Enlem|Talep Miktarı|En Erken|En Geç|Boşaltma Süresi
cp1252|Toko Maju|Kode Pelanggan|Nama Toko|Garis Bujur|Garis Lintang|Berat (kg)|Waktu Mulai|Waktu Selesai|Lama Bongkar
cp1252|Warung Ibu|No|Pelanggan|Bujur|Lintang|Jumlah Barang|Dari Jam|Sampai Jam|Waktu Layanan (menit)
cp1252|Caffè Città|Codice cliente|Ragione sociale|Longitudine|Latitudine|N. colli|Orario apertura|Orario chiusura|Tempo di scarico
cp1252|Bar Perù|Numero ordine|Destinatario|Longitudine|Latitudine|Peso lordo|Consegna dalle|Consegna alle|Minuti di sosta
cp1252|Café Één|Ordernummer|Klantnaam|Lengtegraad|Breedtegraad|Aantal pallets|Venstertijd van|Venstertijd tot|Servicetijd
cp1252|De Molen|Nr|Winkel|Lengtegraad|Breedtegraad|Hoeveelheid|Begintijd|Eindtijd|Duur (min)
gbk|东门便利店|订单号|门店名称|经度|纬度|重量(公斤)|时间窗开始|时间窗结束|服务时间(分钟)
gbk|西湖水果|编号|客户|经度|纬度|件数|最早到达时间|最晚到达时间|卸货时长
big5|永和豆漿|客戶編號|客戶名稱|經度|緯度|需求量|開始時間|結束時間|服務時間
cp932|さくら商店|顧客コード|納品先名|経度|緯度|重量(kg)|指定時間開始|指定時間終了|作業時間(分)
euc_jp|山田酒店|番号|店舗名|経度|緯度|個数|最早時刻|最遅時刻|滞在時間
""".strip().splitlines()  # noqa: E501


@pytest.mark.parametrize("line", LISTS, ids=range(len(LISTS)))
def test_a_list_in_its_own_language_and_code_page(line):
    page, name, *headers = line.split("|")
    rows = [[label, name, "21,0123", f"52,2{at}01", "12", "8", "11", "15"] for at, label in enumerate(["A7", "B9"])]
    stop = read(text_of([headers, *rows], ";").encode(page)).customers[0]
    assert (stop.id, stop.name, stop.x, stop.y) == ("A7", name, 21.0123, 52.2001)
    assert (stop.demand, stop.windows, stop.service, stop.extra) == (12, ((480, 660),), 15, {})


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("gbk", "东门便利店|北京烤鸭"),
        ("gbk", "王记面馆"),
        ("big5", "永和豆漿|台北書局"),
        ("cp932", "さくら商店|山田酒店"),
        ("cp932", "東京駅前店"),
        ("cp1251", "Магазин Берёзка|Аптека"),
        ("cp1251", "ООО ВЕСНА"),
        ("cp1250", "Łódź Śródmieście|Żabka"),
        ("cp1254", "Yıldız Büfe|Çiçekçi Gül"),
        ("cp1252", "Müller|Crème Brûlée|Señor"),
        ("cp1252", "ÉCOLE"),
        ("cp949", "서울 중앙 식당|한국 사람들의 가게|대한 약국 그리고 시장"),
        ("gbk", "东门便利店|西湖水果|南山药房|北京烤鸭|上海人民中学|大众书店"),
        ("cp1251", "Магазин Берёзка|Аптека на углу|Столовая номер один"),
        ("cp1253", "Αρτοποιείο Παπαδόπουλος|Φαρμακείο της πλατείας"),
    ],
)
def test_names_alone_tell_the_code_page(page, names):
    text = text_of([["name", "lat", "lon"], *([name, 52.1, 5.2] for name in names.split("|"))])
    assert [stop.name for stop in read(text.encode(page)).customers] == names.split("|")


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("с 8 до 14:30", (480, 870)),
        ("od 8:00 do 14:30", (480, 870)),
        ("dalle 8 alle 14:30", (480, 870)),
        ("van 8 tot 14.30 uur", (480, 870)),
        ("08.00 s/d 14.30 WIB", (480, 870)),
        ("8時から14時30分まで", (480, 870)),
        ("８：００～１４：３０", (480, 870)),
        ("上午8点至下午2点半", (480, 870)),
        ("14時まで", (0, 840)),
        ("до 14:00", (0, 840)),
    ],
)
def test_windows_in_words(cell, window):
    assert read_text(listing("window", cell)).customers[0].windows == (window,)


@pytest.mark.parametrize("cell", ["90 мин", "1 ч 30 мин", "90 dk", "1 jam 30 menit", "90分钟", "1時間30分", "1,5 uur"])
def test_durations_in_words(cell):
    assert read_text(listing("service", cell)).customers[0].service == 90


@pytest.mark.parametrize(
    "file", sorted(files("crpso.readers.columns").joinpath("languages").iterdir(), key=str), ids=lambda f: f.name
)
def test_a_language_uses_known_meanings_and_gives_each_word_one(file, monkeypatch):
    monkeypatch.setenv(vocabulary.VARIABLE, str(file))
    data = tomllib.loads(file.read_text(encoding="utf-8"))
    assert vocabulary.own_vocabularies() == [data]
    texts = [*data["headers"].values(), *data["units"].values()]
    words = Counter(word for text in texts for word in set(vocabulary.unaccented(text).split()))
    assert [word for word, count in words.items() if count > 1] == []


@pytest.mark.parametrize(
    ("text", "message"),
    [("[headers]\nwieght = 'paino'", "wieght"), ("headers = 3", "Put words under"), ("[headers", "cannot be read")],
)
def test_a_users_vocabulary_with_a_slip_is_refused(text, message, tmp_path, monkeypatch):
    (tmp_path / "own.toml").write_text(text)
    monkeypatch.setenv(vocabulary.VARIABLE, str(tmp_path))
    with pytest.raises(InputError, match=f"own.toml.*{message}"):
        vocabulary.own_vocabularies()


def test_a_users_vocabulary_adds_a_language(tmp_path):
    (tmp_path / "fi.toml").write_text('[headers]\nweight = "paino*"\nlatitude = "leveysaste"\nlongitude = "pituusaste"')
    (tmp_path / "list.csv").write_text("Pituusaste,Leveysaste,Painoa\n24.941,60.171,12\n")
    command = [sys.executable, "-m", "crpso", "inspect", tmp_path / "list.csv", "--json"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {vocabulary.VARIABLE: str(tmp_path)}, check=True
    )
    (stop,) = json.loads(done.stdout)["customers"]
    assert (stop["x"], stop["y"], stop["demand"]) == (24.941, 60.171, 12)
