namespace PiLocator.Simulation;

/// <summary>An error that lasts a while: a first-order Gauss-Markov process.</summary>
internal sealed class Wander(Dice dice, double sigma, double memoryS)
{
    private double _value = dice.Normal(sigma);

    public double Step(double seconds)
    {
        var kept = Math.Exp(-seconds / memoryS);
        return _value = kept * _value + dice.Normal(sigma * Math.Sqrt(1 - kept * kept));
    }
}
