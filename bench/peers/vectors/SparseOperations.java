import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ToDoubleBiFunction;
import org.tribuo.math.la.SparseVector;

/** Times Tribuo's sparse dot and add as timing.js times the others, with a longer warm-up. */
public class SparseOperations {
  private static final long WARM_UP_NANOSECONDS = 2_000_000_000L;
  private static final long TIMED_NANOSECONDS = 700_000_000L;

  public static void main(String[] args) throws Exception {
    SparseVector[] vectors =
        Files.readAllLines(Path.of(args[0])).stream().map(SparseOperations::parse).toArray(SparseVector[]::new);
    String dot = time(vectors, SparseVector::dot);
    String add = time(vectors, (a, b) -> a.add(b).numActiveElements());
    System.out.println("{\"dot\": " + dot + ", \"add\": " + add + "}");
  }

  private static SparseVector parse(String line) {
    String[] words = line.split("[ :=]");
    int[] indices = new int[words.length / 2 - 1];
    double[] values = new double[indices.length];
    for (int entry = 0; entry < indices.length; entry++) {
      indices[entry] = Integer.parseInt(words[2 * entry + 2]);
      values[entry] = Double.parseDouble(words[2 * entry + 3]);
    }
    return SparseVector.createSparseVector(Integer.parseInt(words[1]), indices, values);
  }

  private static String time(SparseVector[] vectors, ToDoubleBiFunction<SparseVector, SparseVector> operation) {
    repeat(vectors, operation, WARM_UP_NANOSECONDS);
    return repeat(vectors, operation, TIMED_NANOSECONDS);
  }

  private static String repeat(
      SparseVector[] vectors, ToDoubleBiFunction<SparseVector, SparseVector> operation, long nanoseconds) {
    long started = System.nanoTime();
    long passes = 0;
    double checksum;
    do {
      checksum = pass(vectors, operation);
      passes++;
    } while (System.nanoTime() - started < nanoseconds);
    double each = (double) (System.nanoTime() - started) / (passes * (vectors.length - 1));
    return "{\"nanoseconds\": " + each + ", \"checksum\": " + checksum + "}";
  }

  private static double pass(SparseVector[] vectors, ToDoubleBiFunction<SparseVector, SparseVector> operation) {
    double checksum = 0;
    for (int next = 1; next < vectors.length; next++) {
      checksum += operation.applyAsDouble(vectors[next - 1], vectors[next]);
    }
    return checksum;
  }
}
