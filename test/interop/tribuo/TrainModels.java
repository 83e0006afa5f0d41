import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.function.Function;
import java.util.logging.LogManager;
import java.util.stream.*;
import java.util.zip.GZIPInputStream;
import org.tribuo.*;
import org.tribuo.classification.*;
import org.tribuo.classification.sgd.crf.*;
import org.tribuo.classification.sgd.linear.LinearSGDTrainer;
import org.tribuo.classification.sgd.objectives.*;
import org.tribuo.data.columnar.*;
import org.tribuo.data.columnar.processors.field.*;
import org.tribuo.data.columnar.processors.response.FieldResponseProcessor;
import org.tribuo.data.csv.*;
import org.tribuo.data.text.impl.*;
import org.tribuo.datasource.LibSVMDataSource;
import org.tribuo.evaluation.TrainTestSplitter;
import org.tribuo.hash.*;
import org.tribuo.impl.ArrayExample;
import org.tribuo.math.Parameters;
import org.tribuo.math.optimisers.*;
import org.tribuo.math.protos.ParametersProto;
import org.tribuo.multilabel.*;
import org.tribuo.multilabel.sgd.objectives.BinaryCrossEntropy;
import org.tribuo.provenance.SimpleDataSourceProvenance;
import org.tribuo.regression.*;
import org.tribuo.regression.sgd.objectives.SquaredLoss;
import org.tribuo.sequence.*;
import org.tribuo.transform.TransformationMap;
import org.tribuo.transform.transformations.MeanStdDevTransformation;
import org.tribuo.util.tokens.universal.UniversalTokenizer;

/**
 * Trains models in Tribuo. Takes the folder of the public data, a folder to work in, and the most examples to
 * use of the large sets. Writes NAME.tribuo, and NAME.jsonl with the features and prediction of each example.
 */
public class TrainModels {
  private static final LabelFactory LABELS = new LabelFactory();
  private static Path data;
  private static Path folder;
  private static int most;

  public static void main(String[] args) throws Exception {
    LogManager.getLogManager().reset();
    data = Path.of(args[0]);
    folder = Path.of(args[1]);
    most = Integer.parseInt(args[2]);
    classifiers();
    regressors();
    multiLabel();
    crf();
    Path ours = folder.resolve("ours.parameters");
    if (Files.exists(ours)) {
      Parameters read = Parameters.deserialize(ParametersProto.parseFrom(Files.readAllBytes(ours)));
      Files.write(folder.resolve("theirs.parameters"), read.serialize().toByteArray());
    }
  }

  private static void classifiers() throws Exception {
    var logistic = new LinearSGDTrainer(new LogMulticlass(), new AdaGrad(0.1, 0.1), 3, 1);
    String[] header = {"sepalLength", "sepalWidth", "petalLength", "petalWidth", "species"};
    var iris = new CSVLoader<>(LABELS).loadDataSource(data.resolve("uci/bezdekIris.data"), "species", header);
    var split = new MutableDataset<>(new TrainTestSplitter<>(iris, 0.7, 1).getTrain());
    save("iris", logistic.train(split), iris, TrainModels::labelJson);
    save("iris-rda", new LinearSGDTrainer(new LogMulticlass(), new AdaGradRDA(0.1, 0.1), 3, 1).train(split), iris, TrainModels::labelJson);
    save("iris-hinge", new LinearSGDTrainer(new Hinge(), new Pegasos(0.1, 0.01), 3, 1).train(split), iris, TrainModels::labelJson);
    new HashingTrainer<>(logistic, new HashCodeHasher("abcdefghi")).train(split).serializeToFile(folder.resolve("hashed.tribuo"));
    split.transform(split.createTransformers(new TransformationMap(List.of(new MeanStdDevTransformation()))));
    save("iris-scaled", logistic.train(split), split, TrainModels::labelJson);

    Map<String, FieldProcessor> fields = new HashMap<>();
    for (String column : List.of("Age", "Fare")) fields.put(column, new DoubleFieldProcessor(column));
    for (String column : List.of("Sex", "Pclass", "Embarked", "Cabin")) fields.put(column, new IdentityProcessor(column));
    var rows = new RowProcessor<>(new FieldResponseProcessor<>("Survived", "0", LABELS), fields);
    var titanic = new CSVDataSource<>(data.resolve("tables/titanic-train.csv"), rows, true);
    save("titanic", logistic.train(new MutableDataset<>(titanic)), titanic, TrainModels::labelJson);

    var heart = new LibSVMDataSource<>(data.resolve("libsvm/heart_scale"), LABELS);
    save("heart", logistic.train(new MutableDataset<>(heart)), heart, TrainModels::labelJson);

    var messages = Files.readAllLines(data.resolve("uci/SMSSpamCollection")).stream().limit(most).filter(line -> line.matches(".*\t.*\\w.*"));
    Path lines = Files.write(folder.resolve("sms.txt"), messages.map(line -> line.replace("##", "").replaceFirst("\t", "##")).toList());
    var words = new TextFeatureExtractorImpl<Label>(new TokenPipeline(new UniversalTokenizer(), 2, true));
    var sms = new SimpleTextDataSource<>(lines, LABELS, words);
    save("sms", logistic.train(new MutableDataset<>(sms)), sms, TrainModels::labelJson);
  }

  private static void regressors() throws Exception {
    var trainer = new org.tribuo.regression.sgd.linear.LinearSGDTrainer(new SquaredLoss(), new AdaGrad(0.1), 3, 1);
    var loader = new CSVLoader<>(';', new RegressionFactory());
    Path file = data.resolve("uci/winequality-red.csv");
    Function<Prediction<Regressor>, String> json = (prediction) ->
        "\"values\": " + object(Arrays.asList(prediction.getOutput().getNames()), name -> name, name -> prediction.getOutput().getDimension(name).get().getValue());
    var wine = loader.loadDataSource(file, "quality");
    save("wine", trainer.train(new MutableDataset<>(wine)), wine, json);
    var three = loader.loadDataSource(file, new LinkedHashSet<>(List.of("quality", "alcohol", "pH")));
    save("wine-three", trainer.train(new MutableDataset<>(three)), three, json);
  }

  private static void multiLabel() throws Exception {
    Path file = Files.write(folder.resolve("yeast.svm"), unzip("libsvm/yeast_test.svm.gz").limit(most).toList());
    var yeast = new LibSVMDataSource<>(file, new MultiLabelFactory());
    var trainer = new org.tribuo.multilabel.sgd.linear.LinearSGDTrainer(new BinaryCrossEntropy(), new AdaGrad(0.5), 3, 1);
    save("yeast", trainer.train(new MutableDataset<>(yeast)), yeast, (prediction) ->
        "\"labels\": " + list(prediction.getOutput().getNameSet().stream().map(TrainModels::string)) + ", \"scores\": "
            + object(prediction.getOutputScores().entrySet(), Map.Entry::getKey, entry -> entry.getValue().getLabelSet().iterator().next().getScore()));
  }

  private static void crf() throws Exception {
    var training = new MutableSequenceDataset<>(new SimpleDataSourceProvenance("CoNLL-2000", LABELS), LABELS);
    training.addAll(sentences("conll2000/train.txt.gz"));
    CRFModel model = (CRFModel) new CRFTrainer(new AdaGrad(0.1, 0.1), 2, 1).train(training);
    model.serializeToFile(folder.resolve("chunks.tribuo"));
    List<String> lines = new ArrayList<>();
    for (SequenceExample<Label> sentence : sentences("conll2000/test.txt.gz")) {
      model.setConfidenceType(CRFModel.ConfidenceType.NONE);
      String tags = list(model.predict(sentence).stream().map(token -> string(token.getOutput().getLabel())));
      model.setConfidenceType(CRFModel.ConfidenceType.MULTIPLY);
      String marginals = list(model.predict(sentence).stream().map(TrainModels::scoresJson));
      String features = list(StreamSupport.stream(sentence.spliterator(), false).map(TrainModels::featuresJson));
      lines.add("{\"features\": " + features + ", \"tags\": " + tags + ", \"marginals\": " + marginals + "}");
    }
    Files.write(folder.resolve("chunks.jsonl"), lines);
  }

  private static List<SequenceExample<Label>> sentences(String name) throws IOException {
    List<SequenceExample<Label>> sentences = new ArrayList<>();
    for (String block : unzip(name).collect(Collectors.joining("\n")).split("\n\n")) {
      if (sentences.size() == most / 4) break;
      List<Example<Label>> tokens = new ArrayList<>();
      for (String line : block.strip().split("\n")) {
        String[] columns = line.split(" ");
        String[] names = {"word=" + columns[0], "pos=" + columns[1], "length"};
        tokens.add(new ArrayExample<>(new Label(columns[2]), names, new double[] {1, 1, columns[0].length() / 10.0}));
      }
      sentences.add(new SequenceExample<>(tokens));
    }
    return sentences;
  }

  private static <T extends Output<T>> void save(String name, Model<T> model, Iterable<Example<T>> examples, Function<Prediction<T>, String> json) throws IOException {
    model.serializeToFile(folder.resolve(name + ".tribuo"));
    List<String> lines = new ArrayList<>();
    for (Example<T> example : examples) {
      lines.add("{\"features\": " + featuresJson(example) + ", " + json.apply(model.predict(example)) + "}");
    }
    Files.write(folder.resolve(name + ".jsonl"), lines);
  }

  private static Stream<String> unzip(String name) throws IOException {
    try (var stream = new GZIPInputStream(Files.newInputStream(data.resolve(name)))) {
      return new String(stream.readAllBytes()).lines();
    }
  }

  private static String labelJson(Prediction<Label> prediction) {
    return "\"label\": " + string(prediction.getOutput().getLabel()) + ", \"scores\": " + scoresJson(prediction);
  }

  private static String scoresJson(Prediction<Label> prediction) {
    return object(prediction.getOutputScores().values(), Label::getLabel, Label::getScore);
  }

  private static String featuresJson(Example<?> example) {
    return object(example, Feature::getName, Feature::getValue);
  }

  private static <T> String object(Iterable<T> items, Function<T, String> name, Function<T, Double> value) {
    var entries = StreamSupport.stream(items.spliterator(), false).map(item -> string(name.apply(item)) + ": " + value.apply(item));
    return entries.collect(Collectors.joining(", ", "{", "}"));
  }

  private static String list(Stream<String> items) {
    return items.collect(Collectors.joining(", ", "[", "]"));
  }

  private static String string(String text) {
    var escaped = text.chars().mapToObj(unit -> unit < ' ' || unit > '~' || unit == '"' || unit == '\\' ? String.format("\\u%04x", unit) : Character.toString(unit));
    return escaped.collect(Collectors.joining("", "\"", "\""));
  }
}
