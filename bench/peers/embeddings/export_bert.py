"""Exports bert-base-uncased to ONNX with PyTorch, as a user would.

    export_bert.py FOLDER

Writes model.onnx, its weights and tokenizer.json, and in pytorch.json the ids and vectors that Transformers
itself gives for texts.json, in the form of reference.py.
"""

import base64
import json
import shutil
import sys
from pathlib import Path

import torch
from huggingface_hub import hf_hub_download
from transformers import AutoModel, AutoTokenizer

NAME = "google-bert/bert-base-uncased"

folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
shutil.copyfile(hf_hub_download(NAME, "tokenizer.json"), folder / "tokenizer.json")
tokenizer = AutoTokenizer.from_pretrained(NAME)
model = AutoModel.from_pretrained(NAME).eval()

example = dict(tokenizer(["a first text", "and a second, longer one"], padding=True, return_tensors="pt"))
torch.onnx.export(
    model,
    kwargs=example,
    f=folder / "model.onnx",
    output_names=["last_hidden_state", "pooler_output"],
    dynamic_shapes={name: {0: "batch", 1: "sequence"} for name in example},
)


def packed(vector):
    return base64.b64encode(vector.numpy().astype("<f4").tobytes()).decode()


@torch.no_grad()
def describe_text(case):
    inputs = tokenizer(case["text"] * case.get("repeat", 1), truncation=True, max_length=256, return_tensors="pt")
    states = model(**inputs).last_hidden_state[0]
    ids = " ".join(map(str, inputs["input_ids"][0].tolist()))
    return {"ids": ids, "mean": packed(states.mean(dim=0)), "cls": packed(states[0])}


cases = json.loads(Path(__file__).with_name("texts.json").read_text("utf-8"))
(folder / "pytorch.json").write_text(json.dumps({"texts": {case["name"]: describe_text(case) for case in cases}}))
