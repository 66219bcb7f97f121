<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification>
<ContentType>Projection Scale</ContentType><TableName>Invented – for tests</TableName>
</ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>By age</TableDescription>
<AxisDef><AxisName>Age</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis><Y t="30">0.015</Y><Y t="31">0.01483</Y><Y t="32">0.01467</Y><Y t="33">0.0145</Y><Y t="34">0.01433</Y><Y t="35">0.01417</Y><Y t="36">0.014</Y><Y t="37">0.01383</Y><Y t="38">0.01367</Y><Y t="39">0.0135</Y><Y t="40">0.01333</Y><Y t="41">0.01317</Y><Y t="42">0.013</Y><Y t="43">0.01283</Y><Y t="44">0.01267</Y><Y t="45">0.0125</Y><Y t="46">0.01233</Y><Y t="47">0.01217</Y><Y t="48">0.012</Y><Y t="49">0.01183</Y><Y t="50">0.01167</Y><Y t="51">0.0115</Y><Y t="52">0.01133</Y><Y t="53">0.01117</Y><Y t="54">0.011</Y><Y t="55">0.01083</Y><Y t="56">0.01067</Y><Y t="57">0.0105</Y><Y t="58">0.01033</Y><Y t="59">0.01017</Y><Y t="60">0.01</Y><Y t="61">0.00983</Y><Y t="62">0.00967</Y><Y t="63">0.0095</Y><Y t="64">0.00933</Y><Y t="65">0.00917</Y><Y t="66">0.009</Y><Y t="67">0.00883</Y><Y t="68">0.00867</Y><Y t="69">0.0085</Y><Y t="70">0.00833</Y><Y t="71">0.00817</Y><Y t="72">0.008</Y><Y t="73">0.00783</Y><Y t="74">0.00767</Y><Y t="75">0.0075</Y><Y t="76">0.00733</Y><Y t="77">0.00717</Y><Y t="78">0.007</Y><Y t="79">0.00683</Y><Y t="80">0.00667</Y><Y t="81">0.0065</Y><Y t="82">0.00633</Y><Y t="83">0.00617</Y><Y t="84">0.006</Y><Y t="85">0.00583</Y><Y t="86">0.00567</Y><Y t="87">0.0055</Y><Y t="88">0.00533</Y><Y t="89">0.00517</Y><Y t="90">0.005</Y><Y t="91">0.00483</Y><Y t="92">0.00467</Y><Y t="93">0.0045</Y><Y t="94">0.00433</Y><Y t="95">0.00417</Y><Y t="96">0.004</Y><Y t="97">0.00383</Y><Y t="98">0.00367</Y><Y t="99">0.0035</Y><Y t="100">0.00333</Y></Axis>
</Values></Table>
</XTbML>
