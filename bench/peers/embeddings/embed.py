"""embed.py MODEL TEXTS.json: prints the seconds that Python takes to embed the texts with the same graph.

It batches as Sentence Transformers does: sorted by length, 32 at a time, padded to the longest.
"""

import json
import os
import sys
import time
from pathlib import Path

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import numpy as np
import onnxruntime
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer

model, file = sys.argv[1:]
settings = json.loads(Path(hf_hub_download(model, "tokenizer.json")).read_text("utf-8"))
settings["padding"] = None
settings["truncation"]["max_length"] = 256
tokenizer = Tokenizer.from_str(json.dumps(settings)).compile()
options = onnxruntime.SessionOptions()
options.intra_op_num_threads = min(len(os.sched_getaffinity(0)), 8)
session = onnxruntime.InferenceSession(hf_hub_download(model, "onnx/model.onnx"), options)


def embed(texts):
    inputs = sorted((encoding.ids for encoding in tokenizer.encode_batch(texts)), key=len)
    for first in range(0, len(inputs), 32):
        batch = inputs[first : first + 32]
        ids, mask = np.zeros((2, len(batch), len(batch[-1])), dtype=np.int64)
        for row, own in enumerate(batch):
            ids[row, : len(own)], mask[row, : len(own)] = own, 1
        feeds = {"input_ids": ids, "attention_mask": mask, "token_type_ids": np.zeros_like(ids)}
        sums = np.einsum("btd,bt->bd", session.run(None, feeds)[0], mask.astype(np.float32))
        yield sums / np.linalg.norm(sums, axis=1, keepdims=True)


texts = json.loads(Path(file).read_text("utf-8"))
list(embed(["warm up"]))
started = time.perf_counter()
list(embed(texts))
print(json.dumps({"seconds": time.perf_counter() - started}))
