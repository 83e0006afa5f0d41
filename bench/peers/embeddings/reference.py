"""Records what Hugging Face's tokenizers and ONNX Runtime give in Python, for Stemma to be compared with.

    reference.py MODEL OUT [--characters]

MODEL is a Hugging Face name, or a folder with model.onnx and tokenizer.json. Vectors are written as
little-endian float32 in base 64. `npm run bench -- embeddings` runs this afresh, and the tests read
test/fixtures/embeddings/minilm.json, which it wrote for Xenova/all-MiniLM-L6-v2.
"""

import base64
import json
import os
import sys
from pathlib import Path

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import numpy as np
import onnxruntime
import tokenizers
from huggingface_hub import hf_hub_download

MAX_LENGTH = 256
SENTENCES = [["She", "sat", "by", "the", "riverbank", "in", "Reykjavík", "."], ["東京", "isn't", "unaffordable"]]

model, out = sys.argv[1:3]
if Path(model).is_dir():
    graph, definition = Path(model, "model.onnx"), Path(model, "tokenizer.json")
else:
    graph, definition = (Path(hf_hub_download(model, file)) for file in ["onnx/model.onnx", "tokenizer.json"])

truncation = {"direction": "Right", "max_length": MAX_LENGTH, "strategy": "LongestFirst", "stride": 0}
settings = json.loads(definition.read_text("utf-8")) | {"padding": None, "truncation": truncation}
tokenizer = tokenizers.Tokenizer.from_str(json.dumps(settings)).compile()
session = onnxruntime.InferenceSession(str(graph))


def ids_of(text, special=True):
    return [int(id) for id in tokenizer.encode(text, add_special_tokens=special).ids]


def states_of(ids):
    row = np.array([ids], dtype=np.int64)
    feeds = {"input_ids": row, "attention_mask": np.ones_like(row), "token_type_ids": np.zeros_like(row)}
    return session.run(["last_hidden_state"], feeds)[0][0]


def packed(vector):
    return base64.b64encode(vector.astype("<f4").tobytes()).decode()


def describe_text(case):
    ids = ids_of(case["text"] * case.get("repeat", 1))
    states = states_of(ids)
    return {"ids": " ".join(map(str, ids)), "mean": packed(states.mean(axis=0)), "cls": packed(states[0])}


def describe_sentence(words):
    states = states_of(ids_of(" ".join(words)))[1:-1]
    ends = np.cumsum([len(ids_of(word, special=False)) for word in words])
    return {"words": words, "vectors": [packed(pieces.mean(axis=0)) for pieces in np.split(states, ends[:-1])]}


cases = json.loads(Path(__file__).with_name("texts.json").read_text("utf-8"))
record = {
    "versions": {"tokenizers": tokenizers.__version__, "onnxruntime": onnxruntime.__version__},
    "texts": {case["name"]: describe_text(case) for case in cases},
    "sentences": [describe_sentence(words) for words in SENTENCES],
}
if "--characters" in sys.argv:
    codes = [*range(0xD800), *range(0xE000, 0x34000), *range(0xE0000, 0xE0200)]
    record["characters"] = [[code, ids_of(f"a{chr(code)}a")] for code in codes]
Path(out).write_text(json.dumps(record, indent=2, ensure_ascii=False) + "\n", "utf-8")
