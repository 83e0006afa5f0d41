"""Trains and tests python-crfsuite on CoNLL files, and prints its times and scores as JSON.

Usage: crfsuite.py ALGORITHM FEATURES TRAIN TEST MODEL
  ALGORITHM  lbfgs (CRFsuite's defaults, to convergence) or ap (10 epochs)
  FEATURES   a JSON list of Stemma templates, such as "word[-1].lower|2[0]"
"""
import gzip
import json
import re
import sys
import time

import pycrfsuite
from seqeval.metrics import f1_score


def read(path):
    with gzip.open(path, 'rt', encoding='latin-1') as file:
        blocks = file.read().split('\n\n')
    return [[line.split(' ') for line in block.strip('\n').split('\n')] for block in blocks if block.strip()]


def shape(word, longest):
    classes = ''.join('X' if c.isupper() else 'x' if c.islower() else 'd' if c.isdigit() else c for c in word)
    return re.sub(r'(.)\1{%d,}' % longest, r'\1' * longest, classes)


def in_form(values, form):
    if form == 'lower':
        return [value.lower() for value in values]
    if form in ('shape', 'outline'):
        return [shape(value, 4 if form == 'shape' else 1) for value in values]
    length = int(form[-1])
    return [value[:length] if form.startswith('prefix') else value[-length:] for value in values]


def parse(template):
    parts = (re.fullmatch(r'(\w+)\[(-?\d+)\](.*)', part).groups() for part in template.split('|'))
    return [((0 if column == 'word' else int(column) - 1, forms), int(offset)) for column, offset, forms in parts]


def featurize(sentence, templates):
    """Works a whole template at a time, which is the fastest way in plain Python."""
    padded = {}
    for _, parts in templates:
        for key, _ in parts:
            if key not in padded:
                values = [token[key[0]] for token in sentence]
                for form in key[1].split('.')[1:]:
                    values = in_form(values, form)
                padded[key] = [''] * 9 + values + [''] * 9
    end = 9 + len(sentence)
    features = [
        [label + '|'.join(values) for values in zip(*(padded[key][9 + offset:end + offset] for key, offset in parts))]
        for label, parts in templates
    ]
    return list(zip(*features))


def main(algorithm, features, train_path, test_path, model_path):
    templates = [(template + '=', parse(template)) for template in json.loads(features)]
    trainer = pycrfsuite.Trainer(algorithm, {'max_iterations': 10} if algorithm == 'ap' else {}, verbose=False)
    for sentence in read(train_path):
        trainer.append(featurize(sentence, templates), [token[-1] for token in sentence])
    started = time.perf_counter()
    trainer.train(model_path)
    training = time.perf_counter() - started

    test = read(test_path)
    tagger = pycrfsuite.Tagger()
    tagger.open(model_path)
    rounds = []
    for _ in range(3):
        started = time.perf_counter()
        predicted = [tagger.tag(featurize(sentence, templates)) for sentence in test]
        rounds.append(time.perf_counter() - started)
    print(json.dumps({
        'trainingSeconds': training,
        'taggingSeconds': sorted(rounds)[1],
        'spanF1': f1_score([[token[-1] for token in sentence] for sentence in test], predicted, zero_division=0),
    }))


main(*sys.argv[1:])
