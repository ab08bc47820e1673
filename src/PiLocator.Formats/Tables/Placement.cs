using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tables;

/// <summary>Where a column stands in one table, and how that table writes it.</summary>
/// <param name="Factor">To our unit; null where the table names none.</param>
/// <param name="DecimalMark">Null where nothing shows whether 1,234 is about one or about a thousand.</param>
internal sealed record Placement(int Index, double? Factor, char? DecimalMark = null, DateOrder DateOrder = DateOrder.Unknown);
