"""Records seqeval's scores for random tag sequences. Run it with seqeval 1.2.2, from the project's root."""
import json
import random

from seqeval.metrics import accuracy_score, classification_report
from seqeval.scheme import IOB1, IOB2, IOBES

SCHEMES = {'iob1': (IOB1, 'IIB'), 'iob2': (IOB2, 'BI'), 'bioes': (IOBES, 'BIES')}


def scores(gold, predicted, **mode):
    report = classification_report(gold, predicted, output_dict=True, zero_division=0, **mode)
    del report['weighted avg']
    return {name: [row['precision'], row['recall'], row['f1-score']] for name, row in report.items()}


def record(name):
    scheme, roles = SCHEMES[name]
    tags = ['O', 'O'] + [f'{role}-{kind}' for role in roles for kind in ('X', 'X', 'Y', 'Z-1')]
    gold = [random.choices(tags, k=random.randint(1, 8)) for _ in range(40)]
    predicted = [[random.choice(tags) if random.random() < 0.3 else tag for tag in row] for row in gold]
    return {
        'scheme': name,
        'pairs': [[' '.join(row) for row in pair] for pair in zip(gold, predicted)],
        'accuracy': accuracy_score(gold, predicted),
        'conlleval': scores(gold, predicted),
        'strict': scores(gold, predicted, mode='strict', scheme=scheme),
    }


random.seed(1)
with open('test/fixtures/tagging/seqeval.jsonl', 'w') as file:
    for name in SCHEMES:
        for _ in range(4):
            print(json.dumps(record(name)), file=file)
