using System.Runtime.Versioning;

[assembly: SupportedOSPlatform("browser")]

// The runtime asks for an entry point. All the work comes in through Bridge.
return;
