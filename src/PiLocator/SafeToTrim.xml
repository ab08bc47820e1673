<!-- Reflection in libraries that the trimmer warns of, and that we never reach. -->
<linker>
  <!-- OxyPlot looks up properties by name for a series with data fields. Ours hold DataPoints. -->
  <assembly fullname="OxyPlot">
    <type fullname="OxyPlot.TypeExtensions">
      <method name="GetRuntimeProperty">
        <attribute fullname="System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessageAttribute">
          <argument>Trimming</argument>
          <argument>IL2067</argument>
        </attribute>
      </method>
    </type>
  </assembly>
</linker>
