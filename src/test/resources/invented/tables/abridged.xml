<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification>
<ContentType>Population Mortality</ContentType><TableName>Invented – for tests</TableName>
</ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>By age</TableDescription>
<AxisDef><AxisName>Age</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis><Y t="0">0.00042</Y><Y t="1">0.000422</Y></Axis>
</Values></Table>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>By age</TableDescription>
<AxisDef><AxisName>Age</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis><Y t="5">0.000432</Y><Y t="10">0.000451</Y><Y t="15">0.000481</Y><Y t="20">0.00053</Y><Y t="25">0.000607</Y><Y t="30">0.00073</Y><Y t="35">0.000927</Y><Y t="40">0.001242</Y><Y t="45">0.001743</Y><Y t="50">0.002544</Y><Y t="55">0.003821</Y><Y t="60">0.00586</Y><Y t="65">0.009113</Y><Y t="70">0.014306</Y><Y t="75">0.022592</Y><Y t="80">0.035817</Y><Y t="85">0.056923</Y></Axis>
</Values></Table>
</XTbML>
