"""A CHAP model in plain Python: a random walk on log(1 + cases), with each location's own step size."""
import csv
import json
import math
import os
import random
import sys

SAMPLES = 200


def read(path: str) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def log_counts(path: str) -> dict[str, list[float]]:
    series: dict[str, list[float]] = {}
    for row in read(path):
        if row["disease_cases"]:
            series.setdefault(row["location"], []).append(math.log1p(float(row["disease_cases"])))
    return series


def train(train_data: str, model: str) -> None:
    steps = {location: math.dist(y[1:], y[:-1]) / math.sqrt(len(y)) for location, y in log_counts(train_data).items()}
    with open(model, "w", encoding="utf-8") as file:
        json.dump(steps, file)


def predict(model: str, historic_data: str, future_data: str, out_file: str) -> None:
    random.seed(os.environ.get("DENGUE_SEED"))
    with open(model, encoding="utf-8") as file:
        steps = json.load(file)
    walks = {location: [y[-1]] * SAMPLES for location, y in log_counts(historic_data).items()}
    with open(out_file, "w", newline="", encoding="utf-8") as file:
        out = csv.writer(file)
        out.writerow(["time_period", "location", *(f"sample_{i}" for i in range(SAMPLES))])
        for row in read(future_data):
            place = row["location"]
            walks[place] = [random.gauss(y, steps.get(place, 0)) for y in walks.get(place, [0] * SAMPLES)]
            out.writerow([row["time_period"], place, *(max(0, round(math.expm1(y))) for y in walks[place])])


if __name__ == "__main__":
    {"train": train, "predict": predict}[sys.argv[1]](*sys.argv[2:])
