namespace PiLocator.Station.Web;

/// <summary>Ends a request with a status and one plain line, which the page shows to the hunter.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;
}
