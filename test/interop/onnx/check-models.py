"""Runs onnx's checker, with strict shape inference, on the files named. Prints what each says of itself."""

import json
import sys

import onnx

found = []
for path in sys.argv[1:]:
    model = onnx.load(path)
    onnx.checker.check_model(model, full_check=True)
    metadata = {entry.key: entry.value for entry in model.metadata_props}
    found.append({"outputs": [output.name for output in model.graph.output], "metadata": metadata})
print(json.dumps({"models": found}))
