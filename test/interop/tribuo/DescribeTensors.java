import java.util.Arrays;
import java.util.Base64;
import java.util.Scanner;
import org.tribuo.math.la.Matrix;
import org.tribuo.math.la.SGDVector;
import org.tribuo.math.la.Tensor;
import org.tribuo.math.protos.TensorProto;

/** For each line of Base64, prints as JSON what Tribuo reads from it and what Tribuo writes for that. */
public class DescribeTensors {
  public static void main(String[] args) throws Exception {
    for (Scanner lines = new Scanner(System.in); lines.hasNextLine(); ) {
      Tensor tensor = Tensor.deserialize(TensorProto.parseFrom(Base64.getDecoder().decode(lines.nextLine())));
      System.out.printf(
          "{\"name\": \"%s\", \"rows\": %s, \"written\": \"%s\"}%n",
          tensor.getClass().getSimpleName(),
          Arrays.deepToString(rows(tensor)),
          Base64.getEncoder().encodeToString(tensor.serialize().toByteArray()));
    }
  }

  private static double[][] rows(Tensor tensor) {
    if (tensor instanceof SGDVector) return new double[][] {((SGDVector) tensor).toArray()};
    double[][] rows = new double[tensor.getShape()[0]][];
    Arrays.setAll(rows, row -> ((Matrix) tensor).getRow(row).toArray());
    return rows;
  }
}
